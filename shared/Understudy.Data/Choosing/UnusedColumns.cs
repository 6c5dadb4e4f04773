using Understudy.Data.Binding;
using Understudy.Primitives;

namespace Understudy.Data.Choosing;

/// <summary>Says which columns an automatic choice passed over, and why. It quotes no cell.</summary>
internal sealed class UnusedColumns(ColumnChoice columns, ColumnNames names, IReadOnlySet<int> used)
{
    private const int MostNamed = 100;

    /// <summary>A column has no more ways than these of marking a gap.</summary>
    private const int MostMarks = 3;

    private readonly ColumnProfile[] unused = [.. columns.Free.Where(column => !used.Contains(column.Index))];

    /// <summary>Null if all are used.</summary>
    public string? Announcement =>
        unused.Length == 0
            ? null
            : "Not used: "
                + string.Join("; ", unused.GroupBy(Reason).Select(alike => $"{Listed(alike)} ({alike.Key})"))
                + ". Name others in 'columns' (--columns) or 'column' (--column).";

    /// <summary>Of the columns that would have been used, could they be read.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            foreach (var column in unused.Where(column => columns.RoleOf(column) == Role.UnreadVectors).Take(3))
            {
                var name = Names.Quote(column.Name);
                yield return columns.FirstOddVector(column) is { } place
                    ? $"What may be the main column was left out: on {place}, column {name} has a vector of another "
                        + "length than those before it."
                    : $"What may be the main column was left out: {name} could not be read as vectors, "
                        + "which are written like [0.1, 2] and in full.";
            }

            var amounts = unused.Where(column => columns.RoleOf(column) == Role.UnreadNumbers);
            foreach (var alike in amounts.GroupBy(column => column.DistinctTexts <= MostMarks))
            {
                yield return alike.Key
                    ? $"Left out, because texts stand among the numbers: {Listed(alike)}. "
                        + "If a text marks a gap, name it in input.missing (--missing)."
                    : $"Left out, because codes, ranges, or different signs or units stand among the numbers: "
                        + $"{Listed(alike)}. To use such a column, save it as plain numbers, "
                        + "or set input.decimal (--decimal) if only its mark is in doubt.";
            }
        }
    }

    private string Reason(ColumnProfile column) =>
        columns.RoleOf(column) switch
        {
            Role.Measure => "numbers that say less than what was chosen",
            Role.Category => "categories that say less than what was chosen",
            Role.Vector or Role.Fingerprint => "other vectors",
            Role.Prose => "text that says less than what was chosen",
            Role.Labels => "lists of labels",
            Role.Text => "text with too many values for a category",
            Role.Code => "ids, codes or time stamps",
            Role.RunningNumber => "a running number",
            Role.ClassLabel => "a class label, which suits a quota",
            Role.Date => "dates or times",
            Role.Constant => "one value only",
            Role.Sparse => "mostly empty",
            Role.TooLarge => "numbers beyond 1e15",
            Role.UnreadNumbers => "not plain numbers",
            _ => "vectors that could not be read",
        };

    private string Listed(IEnumerable<ColumnProfile> some)
    {
        var items = names.Describe([.. some.Select(column => column.Index)]);
        var more = items.Count > MostNamed ? $" and {items.Count - MostNamed} more" : "";
        return string.Join(", ", items.Take(MostNamed).Select(item => Names.Shorten(item))) + more;
    }
}
