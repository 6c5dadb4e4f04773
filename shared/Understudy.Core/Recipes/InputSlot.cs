namespace Understudy.Recipes;

internal enum InputKind
{
    /// <summary>A number column of the named columns, or of one column of vectors.</summary>
    Numbers,

    /// <summary>As <see cref="Numbers"/>, none negative.</summary>
    Amounts,

    /// <summary>As <see cref="Numbers"/>: latitude and longitude in degrees.</summary>
    Coordinates,

    /// <summary>A set column of the cell's labels, split at the separator; of its words without one.</summary>
    Labels,

    /// <summary>A set column of exactly one label, the whole cell, even if empty.</summary>
    Group,

    /// <summary>A set column of the keys of a node's neighbours in an edge list, both ways, itself left out.</summary>
    Links,

    /// <summary>A set column of the names of those columns in which the row has a number above 0, or true.</summary>
    Marks,
}

/// <summary>One input of the engine's rows, and the file's columns that it is read from.</summary>
internal sealed record InputSlot(InputKind Kind, IReadOnlyList<string> Columns, string? Separator = null)
{
    /// <summary>Whether <see cref="Columns"/> may hold ranges and patterns. Otherwise it is one name.</summary>
    public bool IsList { get; init; }

    /// <summary>How many numbers a row must have, or 0 if the data decides.</summary>
    public int Width { get; init; }

    /// <summary>Whether an empty cell is a label like any other, and not a gap.</summary>
    public bool EmptyIsGroup { get; init; }

    /// <summary>Whether columns that <see cref="InputSpec.Categories"/> lists are read as such.</summary>
    public bool TakesCategories { get; init; }

    /// <summary>Whether a cell of 0s and 1s is a row of bits, however short.</summary>
    public bool HoldsBits { get; init; }

    /// <summary>Whether its amounts are scores, of which a condition may bar the negative ones.</summary>
    public bool HoldsScores { get; init; }

    /// <summary>In a table of costs, what a gap is read as, and so is any greater cell.</summary>
    public double? NoRoute { get; init; }

    public bool IsNumeric => Kind is InputKind.Numbers or InputKind.Amounts or InputKind.Coordinates;

    public static InputSlot Links { get; } = new(InputKind.Links, []) { IsList = true };

    public static InputSlot OneAmount(string column) => new(InputKind.Amounts, [column]) { Width = 1 };
}
