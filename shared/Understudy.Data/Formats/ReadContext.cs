using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data.Formats;

/// <summary>
/// What every format's reader is given. The columns that the recipe names are a hint where a file could be read two
/// ways.
/// </summary>
internal sealed record ReadContext(Recipe Recipe, FileReport Report, int LaterBlockBytes)
{
    public InputSpec Input => Recipe.Input;

    /// <summary>The links of this file and of the parts before it, which make one graph.</summary>
    public Graph Graph { get; init; } = new();

    /// <summary>The same for the rows of LIBSVM files.</summary>
    public LibsvmRows Libsvm { get; init; } = new();

    public bool IsLastPart { get; init; } = true;

    public bool IsLenient => RecipeResolver.IsLenient(Recipe);

    /// <summary>In lower case, without the point and without any .gz.</summary>
    public string Extension
    {
        get
        {
            var name = Report.Name.ToLowerInvariant();
            return Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name).TrimStart('.');
        }
    }

    public IEnumerable<string> NamedColumns =>
        (Recipe.Objective?.Leaves() ?? [])
            .SelectMany(leaf => leaf.Columns.Append(leaf.Column))
            .Concat(Recipe.Constraint.Inputs.SelectMany(slot => slot.Columns))
            .Append(Input.Id)
            .OfType<string>();

    public bool NamesOnlyNumbers => NamedColumns.Any() && NamedColumns.All(IsNumbered);

    /// <summary>Whether the names could all be those that a table of this width gets without a header.</summary>
    public bool NamesOnlyPlaces(int width) =>
        NamesOnlyNumbers
        && NamedColumns
            .SelectMany(name => name.Split(".."))
            .All(name => int.TryParse(name, out var place) && place >= 1 && place <= width);

    public bool NamesAnyOf(IEnumerable<string> cells)
    {
        var names = NamedColumns.Where(name => !IsNumbered(name)).Select(Hashing.Fold).ToHashSet();
        return names.Count > 0 && cells.Select(Hashing.Fold).Any(names.Contains);
    }

    /// <summary>
    /// How many rows of an array make a block. They become the engine's shards as they are, so they need not be as
    /// small as those of text.
    /// </summary>
    public int ArrayRows(int rowBytes, bool isFirst)
    {
        var bytes = isFirst || LaterBlockBytes >= ReadLimits.SmallBlockBytes ? ReadLimits.BlockBytes : LaterBlockBytes;
        return Math.Clamp(bytes / rowBytes, 1, ReadLimits.BlockRows);
    }

    private static bool IsNumbered(string name) => name.All(letter => char.IsAsciiDigit(letter) || letter == '.');
}
