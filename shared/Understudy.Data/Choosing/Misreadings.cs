using System.Text;
using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data.Choosing;

/// <summary>
/// Holds a settled recipe against the cells that it reads, and warns where they look like something else. It changes
/// nothing, treats named and chosen columns alike, and quotes no row.
/// </summary>
internal sealed class Misreadings(RawBlock block, ColumnChoice columns, ColumnNames names)
{
    /// <param name="given">The recipe before anything was chosen.</param>
    public IEnumerable<string> Of(Recipe given, ObjectiveSpec objective)
    {
        ObjectiveSpec[] leaves = [.. objective.Leaves()];
        var asked = given.Objective?.Leaves().ToArray();
        string?[] warnings =
        [
            given is { Objective: not null, Input.Id: null } ? UnusedIds(leaves) : null,
            asked is [{ Columns.Count: 0 } open] ? OtherChoice(open, objective) : null,
            StrayValues.Warning(leaves.SelectMany(MeasuresOf).Distinct()),
            .. leaves.Select(Similarities),
            .. leaves.Select(Words),
            .. leaves.Where((_, leaf) => LeavesScaleOpen(asked?[leaf])).Select(Unscaled),
            .. GroupedBy(given.Constraint).Select(Lists),
        ];
        return warnings.OfType<string>().Distinct();
    }

    private static bool LeavesScaleOpen(ObjectiveSpec? leaf) =>
        leaf is null || (leaf.Columns.Count == 0 && !leaf.States(CommonOptions.Scale));

    private static IEnumerable<string> GroupedBy(ConstraintSpec constraint) =>
        constraint
            .Quotas.Select(quota => quota.Column)
            .Concat(constraint.Where.Where(condition => condition.Values is not null).Select(where => where.Column));

    private static bool HoldsMostlyNumbers(ColumnProfile column)
    {
        const int MostWords = 10_000;
        var words = column.Texts.SelectMany(text => text.Split(' ', '\t', ',', ';')).Take(MostWords).ToList();

        // Whole numbers may well be labels.
        return 2 * words.Count(word => word.Contains('.') && NumberText.IsNumber(Encoding.UTF8.GetBytes(word)))
            > words.Count(word => word != "");
    }

    private ColumnProfile[] ColumnsOf(ObjectiveSpec leaf) =>
        Array.ConvertAll(names.FindAll(leaf.Columns), column => columns.All[column]);

    /// <summary>In a table of costs, a far-off number keeps the picks away as it should.</summary>
    private IEnumerable<ColumnProfile> MeasuresOf(ObjectiveSpec leaf) =>
        leaf.Metric == Metric.Precomputed
            ? []
            : ColumnsOf(leaf).Where(column => columns.RoleOf(column) == Role.Measure);

    private string? UnusedIds(ObjectiveSpec[] leaves)
    {
        var read = leaves.SelectMany(leaf => names.FindAll(leaf.Columns)).ToHashSet();
        read.UnionWith(leaves.Select(leaf => leaf.Column).OfType<string>().Select(names.Find));
        return IdChoice.Of(block, columns, read) is { } id && block.Columns[id] is var name && !CountsRows(id)
            ? $"The ids are the rows' numbers, from 0, and not what column {Names.Quote(name)} holds. "
                + "To keep, exclude or delete rows by that, name it in input.id (--id)."
            : null;
    }

    private bool CountsRows(int column) =>
        Enumerable.Range(0, block.Count).All(row => Cell.Text(block.Cells[row, column]) == $"{row}");

    /// <summary>Options such as a demand imply facility location, and may rule out what suits the data.</summary>
    private string? OtherChoice(ObjectiveSpec asked, ObjectiveSpec settled)
    {
        if (asked.Type != FacilityLocation.Type || asked.Metric is not null)
        {
            return null;
        }

        var best = new ObjectiveChoice(block, columns).Suggest();
        return best is { IsLastResort: false } && best.Objective.Metric != settled.Metric
            ? $"By itself, this data would be judged by {best.Basis} {Names.List(NamesOf(best.Columns))}, "
                + "which the objective as it was given rules out. Name 'columns' (--columns) if that is meant."
            : null;
    }

    private List<string> NamesOf(ColumnProfile[] some) => names.Describe([.. some.Select(column => column.Index)]);

    private string? Similarities(ObjectiveSpec leaf) =>
        leaf.Metric == Metric.Precomputed && DistanceTable.HoldsSimilarities(block, ColumnsOf(leaf))
            ? "The table was read as distances, but looks like similarities: each row's greatest cell is on the "
                + "diagonal. So the picks are the rows least like the others. Subtract each cell from the greatest."
            : null;

    private string? Words(ObjectiveSpec leaf)
    {
        if (leaf.Type != Coverage.Type || leaf is not { Column: { } name, Separator: null })
        {
            return null;
        }

        var column = columns.All[names.Find(name)];
        var separator = TextRoles.HoldsLists(column) ? null : TextRoles.SeparatorOfCompounds(column);
        return separator is not null
                ? $"In column {Names.Quote(column.Name)}, labels such as paths were cut into words at each sign. "
                    + $"To count them whole, set objective.separator to '{separator}' (--split '{separator}')."
            : column.Kind != ColumnKind.Vector && HoldsMostlyNumbers(column)
                ? $"Column {Names.Quote(column.Name)} holds mostly numbers, whose digits were counted as words. "
                    + "If they measure something, see input.separator (--separator) and input.skip (--skip)."
            : null;
    }

    private string? Unscaled(ObjectiveSpec leaf) =>
        leaf is { Standardize: false, Metric: Metric.Euclidean or Metric.Distance }
        && MeasuresOf(leaf).ToArray() is var measures
        && columns.Coordinates()?.SequenceEqual(measures) != true
        && Spreads.Dominant(block, measures) is { } widest
            ? $"The columns are not scaled, so column {Names.Quote(widest.Name)} outweighs others by its unit. "
                + "Set objective.scale (--scale) to standard to weigh them alike, or to none."
            : null;

    private string? Lists(string name) =>
        names.TryFind(name) is { } column
        && columns.All[column].Kind == ColumnKind.Text
        && TextRoles.ListsLabels(columns.All[column])
            ? $"The cells of column {Names.Quote(block.Columns[column])} look like lists, but quotas and conditions "
                + "take each whole cell for one value. To count a label wherever it stands, give it its own column."
            : null;
}
