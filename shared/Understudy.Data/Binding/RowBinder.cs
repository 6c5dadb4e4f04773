using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data;

/// <summary>Turns raw blocks into the rows that the engine reads for a resolved recipe. Not thread-safe.</summary>
internal sealed class RowBinder
{
    private const int MostShownOfObjective = 64;
    private const int MostShownOfVector = 16;
    private const int MostShownOfArray = 4;
    private const int MostFields = 256;

    private readonly Recipe recipe;
    private readonly InputSlot[] slots;
    private readonly NumberBinder[] numbers;
    private readonly TokenBinder[] tokens;
    private readonly string[] tested;
    private Places? found;
    private string? lookalike;
    private string? firstFile;

    /// <param name="asked">Conditions that will be put to the rows beside the recipe's.</param>
    public RowBinder(Recipe resolved, IEnumerable<Condition>? asked = null)
    {
        recipe = resolved;
        tested = [.. resolved.Constraint.Where.Concat(asked ?? []).Select(condition => condition.Column)];
        slots = resolved.Inputs;
        numbers = Array.ConvertAll(slots, slot => new NumberBinder(slot, resolved.Input));
        tokens = Array.ConvertAll(slots, slot => new TokenBinder(slot, resolved.Input));
    }

    /// <summary>False spares a caller who shows no row the copies of their texts.</summary>
    public bool CarriesFields { get; init; } = true;

    public SkippedRows Skipped { get; } = new();

    /// <summary>Of all blocks so far. They quote no cell.</summary>
    public IEnumerable<string> Warnings => Doubts.Prepend(Skipped.Warning).OfType<string>();

    /// <summary>The warnings but that of skipped rows.</summary>
    public IEnumerable<string> Doubts =>
        numbers
            .SelectMany(binder => binder.Warnings)
            .Concat(tokens.Select(binder => binder.Warning))
            .Append(lookalike)
            .OfType<string>()
            .Distinct();

    /// <summary>
    /// What else than its inputs' columns and kinds decides how a recipe's rows are bound, if anything.
    /// </summary>
    public static IEnumerable<string> OptionsOf(Recipe resolved) =>
        resolved
            .Input.ToNode()
            .Where(option => InputSpec.CellKeys.Contains(option.Key))
            .Select(option => $"{option.Key}={option.Value!.ToJsonString()}")
            .Concat(resolved.Inputs.Where(slot => slot.HoldsBits).Select(_ => "bits"))
            .Concat(resolved.Inputs.Where(slot => slot.NoRoute is not null).Select(slot => $"noRoute={slot.NoRoute}"))
            .Concat(resolved.Constraint.Where.Select(condition => $"where={condition.Column}"));

    public RowBlock Bind(RawBlock block) => Bind(block, out _, out _);

    /// <param name="rawKeys">The keys of all the block's rows, skipped or not.</param>
    /// <param name="gaps">The rows that were skipped.</param>
    public RowBlock Bind(RawBlock block, out ulong[] rawKeys, out Gaps gaps)
    {
        Skipped.NamesFile |= (firstFile ??= block.File.Name) != block.File.Name;
        var places = Find(block);
        var idColumn = places.Id;
        var ids = idColumn is { } id ? block.Texts(id) : block.Ids(null);
        var noted = new Gaps();
        for (var row = 0; idColumn is not null && row < block.Count; row++)
        {
            if (Cell.IsBlank(ids[row]))
            {
                noted.Note(row, idColumn.Value);
            }
        }

        var rows = new RowBlock(
            ids,
            [.. slots.Select((_, slot) => BindInput(block, ids, slot, places.OfSlots[slot], noted))],
            CarriesFields ? Fields(block, places, ids) : []
        );
        foreach (var (row, column) in noted.InOrder)
        {
            Skipped.Add(block, row, column);
        }

        rawKeys = rows.Keys;
        gaps = noted;
        return noted.Any ? rows.Where(row => !noted.Has(row)) : rows;
    }

    /// <param name="isRead">Whether it is an input of numbers, where a vector needs no square brackets.</param>
    private static bool HoldsLongVectors(RawBlock block, int column, bool isRead)
    {
        var vector = new List<double>();
        for (var row = 0; block.Cells is TextCells && row < block.Count; row++)
        {
            var cell = block.Cells[row, column];
            if (
                VectorText.LooksLikeList(cell)
                    ? VectorText.Read(cell, vector) != Reading.Gap || vector.Count > 0
                    : !NumberText.IsGap(cell)
            )
            {
                var reading = isRead ? VectorText.ReadAny(cell, vector) : VectorText.Read(cell, vector);
                return reading != Reading.Text && vector.Count > MostShownOfVector;
            }
        }

        return false;
    }

    private Places Find(RawBlock block)
    {
        if (found is null || !found.Header.AsSpan().SequenceEqual(block.Columns))
        {
            var names = new ColumnNames(block);
            var ofSlots = slots.Select(slot =>
                slot.IsList ? names.FindAll(slot.Columns) : [names.Find(slot.Columns[0])]
            );
            int? idColumn = recipe.Input.Id is { } id ? names.Find(id) : null;
            found = new(block.Columns, names, [.. ofSlots], idColumn, Array.ConvertAll(tested, names.Find));
        }

        return found;
    }

    private Column BindInput(RawBlock block, Ragged<byte> ids, int slot, int[] columns, Gaps gaps) =>
        slots[slot].Kind switch
        {
            InputKind.Links => block.Links
                ?? throw new InvalidInputException(
                    $"{block.File.Name}: The objective reads links, and this is no edge list."
                ),
            InputKind.Marks => MarkBinder.Bind(block, columns),
            InputKind.Group or InputKind.Labels => BindTokens(block, slot, columns[0], gaps),
            _ => numbers[slot].Bind(block, ids, found!.Names, columns, gaps),
        };

    private SetColumn BindTokens(RawBlock block, int slot, int column, Gaps gaps)
    {
        var sets = tokens[slot].Bind(block, column, gaps);
        if (
            lookalike is null
            && slots[slot].Kind == InputKind.Group
            && TokenBinder.FindLookalike(block, column, sets) is { } row
        )
        {
            lookalike =
                $"In column {Names.Quote(block.Columns[column])}, the value on {block.File.Unit} {block.Line(row)} "
                + "differs from another only by a full stop. They count as two groups.";
        }

        return sets;
    }

    /// <summary>
    /// The columns as text, without long vectors. The rows of an array are vectors, but for the columns named singly.
    /// Conditions are put to fields, so a column that one tests is always among them.
    /// </summary>
    private Field[] Fields(RawBlock block, Places places, Ragged<byte> ids)
    {
        var single = places
            .OfSlots.Where(ofSlot => ofSlot.Length == 1)
            .Select(ofSlot => ofSlot[0])
            .Append(places.Id ?? -1)
            .ToHashSet();
        var hidden = places
            .OfSlots.Where(ofSlot => ofSlot.Length > MostShownOfObjective)
            .SelectMany(ofSlot => ofSlot)
            .ToHashSet();
        var read = places.OfSlots.Where((_, slot) => slots[slot].IsNumeric).SelectMany(ofSlot => ofSlot).ToHashSet();
        var isLongArray = block.Cells is not TextCells && block.Columns.Length > MostShownOfArray;
        var shown = Enumerable
            .Range(0, block.Columns.Length)
            .Where(column => single.Contains(column) || (!isLongArray && !hidden.Contains(column)))
            .Where((column, place) => place < MostFields || single.Contains(column))
            .Where(column => !HoldsLongVectors(block, column, read.Contains(column)))
            .Union(places.Tested)
            .Order();
        return
        [
            .. shown.Select(column => new Field(
                block.Columns[column],
                column == places.Id ? ids : block.Texts(column)
            )),
        ];
    }

    /// <summary>Where the recipe's columns stand under one header.</summary>
    /// <param name="Tested">The columns of conditions.</param>
    private sealed record Places(string[] Header, ColumnNames Names, int[][] OfSlots, int? Id, int[] Tested);
}
