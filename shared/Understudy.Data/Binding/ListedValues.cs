using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>
/// Holds the values that a condition lists against those that the rows have. Only the rows can tell whether the comma
/// in <c>Under $25,000</c> parted two values.
/// </summary>
internal sealed class ListedValues(IReadOnlyList<RowBlock> blocks)
{
    private const int MostParts = 8;

    private readonly Dictionary<string, HashSet<ulong>> labels = [];

    /// <summary>The same, with neighbours joined again if rows have them together, and none has one of them.</summary>
    public Condition Rejoined(Condition condition)
    {
        if (condition.Values is not { Count: > 1 } parts)
        {
            return condition;
        }

        var values = new List<string>();
        for (var start = 0; start < parts.Count;)
        {
            var run = RunAt(start, parts, condition.Column);
            values.Add(string.Join(',', run));
            start += run.Length;
        }

        return condition with { Values = values };
    }

    public Recipe Rejoined(Recipe recipe) =>
        recipe with { Constraint = recipe.Constraint with { Where = [.. recipe.Constraint.Where.Select(Rejoined)] } };

    /// <summary>Of the values that no row has.</summary>
    public string? Warning(Condition condition) =>
        condition.Values?.Where(value => !Has(condition.Column, value)).ToList() is [_, ..] unknown
            ? $"No usable row has {Names.List(unknown.ConvertAll(Names.Quote))} as its whole cell "
                + $"in column {Names.Quote(condition.Column)}."
            : null;

    private string[] RunAt(int start, IReadOnlyList<string> parts, string column)
    {
        for (var length = Math.Min(MostParts, parts.Count - start); length > 1; length--)
        {
            string[] run = [.. Enumerable.Range(start, length).Select(part => parts[part])];
            if (!run.All(part => Has(column, part)) && Has(column, string.Join(',', run)))
            {
                return run;
            }
        }

        return [parts[start]];
    }

    private bool Has(string column, string value)
    {
        if (!labels.TryGetValue(column, out var known))
        {
            labels[column] = known = LabelsIn(column);
        }

        return known.Contains(Hashing.Label(value));
    }

    private HashSet<ulong> LabelsIn(string column)
    {
        // Cells repeat, and folding one costs far more than hashing it.
        var spellings = new HashSet<ulong>();
        var found = new HashSet<ulong>();
        foreach (var cells in blocks.Select(rows => Condition.FieldOf(rows, column)?.Values).OfType<Ragged<byte>>())
        {
            for (var row = 0; row < cells.Count; row++)
            {
                if (spellings.Add(Hashing.Key(cells[row])))
                {
                    found.Add(Hashing.Label(cells.Text(row)));
                }
            }
        }

        return found;
    }
}
