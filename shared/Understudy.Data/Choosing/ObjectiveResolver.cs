using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data.Choosing;

/// <summary>Chooses an objective, or the columns and the metric that one leaves open.</summary>
internal sealed class ObjectiveResolver(RecipeDraft draft)
{
    private readonly RawBlock block = draft.Block;
    private readonly ColumnNames names = draft.ColumnNames;

    public ObjectiveSpec Resolve(ObjectiveSpec? given) => given is null ? Suggest() : Complete(given);

    private ObjectiveSpec Suggest()
    {
        if (block.IsGraph)
        {
            draft.Choices.Add("The objective is coverage, by the nodes reached, since the file is an edge list.");
            return new(Coverage.Type);
        }

        var suggestion = draft.Choice.Suggest()
            ?? throw draft.Invalid(
                string.Join(' ', new UnusedColumns(draft.Columns, names, draft.Used).Warnings.Append(""))
                    + "No column holds numbers, vectors or text to choose an objective by. "
                    + "Name one in 'objective' (--objective)."
            );
        var basis = $"{suggestion.Basis} {draft.Listed(suggestion.Columns)}";
        draft.Choices.Add($"The objective is {suggestion.Objective.Type.Name}, by {basis}.");
        return Adopt(suggestion.Objective, suggestion);
    }

    private ObjectiveSpec Complete(ObjectiveSpec objective)
    {
        if (objective.Terms.Count > 0)
        {
            return objective with { Terms = [.. objective.Terms.Select(Complete)] };
        }

        if (block.IsGraph && objective.Inputs[0].Kind == InputKind.Links)
        {
            return objective is { Standardize: false, Metric: null, Separator: null }
                ? objective
                : throw draft.Invalid($"On an edge list, {objective.Type.Name} takes no metric, scale or separator.");
        }

        if (objective.Type.Takes("column"))
        {
            return objective is { Column: null, Columns.Count: 0 } ? WithText(objective) : objective;
        }

        var suggestion = objective.Columns.Count > 0 ? null : ColumnsFor(objective);
        objective = suggestion is null ? WithNamedColumns(objective) : Adopt(objective, suggestion);
        var columns = names.FindAll(objective.Columns);
        var metric = objective.Metric;
        if (metric is null && objective.Type.Takes("metric"))
        {
            metric = ChooseMetric(objective, columns, suggestion?.Objective.Metric);
        }

        if (metric == Metric.Geo)
        {
            draft.Warnings.AddRange(
                CoordinateOrder.Check(block, columns, draft.Listed(columns)) is { } doubt ? [doubt] : []
            );
        }

        return objective with
        {
            Metric = metric,
        };
    }

    private ObjectiveSpec WithText(ObjectiveSpec objective)
    {
        if (objective.Separator is null && draft.Choice.Marks() is { } marks)
        {
            draft.Choices.Add(
                $"The objective is {objective.Type.Name}, by {marks.Basis} {draft.Listed(marks.Columns)}."
            );
            draft.Used.UnionWith(marks.Columns.Select(column => column.Index));
            return objective with { Columns = names.Describe(Array.ConvertAll(marks.Columns, column => column.Index)) };
        }

        var text = draft.Choice.Text()
            ?? throw draft.Invalid(
                $"{objective.Type.Name} needs labels or words. Name them in 'column' (--column), "
                    + "or for links set input.format to edges (--format edges)."
            );
        draft.Choices.Add($"The objective is {objective.Type.Name}, by what {draft.Listed(text.Columns)} holds.");
        return Adopt(objective with { Separator = objective.Separator ?? text.Objective.Separator }, text);
    }

    private Suggestion ColumnsFor(ObjectiveSpec objective)
    {
        var suggestion = block.IsGraph ? null : draft.Choice.For(objective);
        if (suggestion is null)
        {
            var cause = block.IsGraph ? "an edge list has none" : "none was found. Name them in 'columns' (--columns)";
            var kind = objective.Inputs[0].Kind == InputKind.Amounts ? "numbers that are not negative" : "numbers";
            throw draft.Invalid($"{objective.Type.Name} needs columns of {kind}, and {cause}.");
        }

        draft.Choices.Add($"{objective.Type.Name} reads {draft.Listed(suggestion.Columns)}.");
        return suggestion;
    }

    /// <summary>A named column of texts that come again can only be meant as a category.</summary>
    private ObjectiveSpec WithNamedColumns(ObjectiveSpec objective)
    {
        var columns = names.FindAll(objective.Columns);
        var categories = objective.Inputs[0].TakesCategories
            ? Array.FindAll(columns, column =>
                draft.IsText(column) && ColumnChoice.MayBeCategory(draft.Columns.All[column])
            )
            : [];
        return WithColumns(objective, columns, categories, InputSpec.MostCategories);
    }

    private ObjectiveSpec Adopt(ObjectiveSpec objective, Suggestion suggestion)
    {
        var chosen = suggestion.Columns;
        int[] indexes = Array.ConvertAll(chosen, column => column.Index);
        draft.Used.UnionWith(indexes);
        if (suggestion.IsLastResort)
        {
            draft.Warnings.Add(
                $"No column describes the rows, so the picks by {draft.Listed(chosen)} may be arbitrary. "
                    + "Name what matters in 'columns' (--columns) or 'column' (--column)."
            );
        }

        if (suggestion.Objective.Type == Coverage.Type)
        {
            var hasUnspacedWords = objective.Separator is null && chosen[0].HasUnspacedScript;
            draft.Input = draft.Input with
            {
                PairsUnspaced = draft.Input.PairsUnspaced ?? (hasUnspacedWords ? true : null),
                SplitsItems = draft.Input.SplitsItems ?? SplitsItemsOf(chosen[0]),
            };
            return objective with { Column = chosen[0].Name };
        }

        int[] categories = Array.FindAll(indexes, column =>
            draft.Columns.RoleOf(draft.Columns.All[column]) == Role.Category
        );
        var isTable = suggestion.Objective.Standardize && chosen.Length > 1 && !suggestion.IsLastResort;
        var measures = Array.FindAll(chosen, column => !categories.Contains(column.Index));
        if (isTable && draft.Input is { Fill: null, Lenient: true } && StandIns.Fills(measures) is { } fills)
        {
            draft.Input = draft.Input with { Fill = fills };
            draft.Choices.Add(
                $"Gaps in {Names.List(fills.Keys)} count as the column's mean, so that their rows are kept."
            );
        }

        return WithColumns(objective, indexes, categories, TextRoles.MostCategories);
    }

    /// <summary>False is said only of long labels, to spare a warning that they may be sentences.</summary>
    private bool? SplitsItemsOf(ColumnProfile column) =>
        TextRoles.ListsSentences(column) ? true
        : draft.Columns.RoleOf(column) == Role.Labels && column.Texts.SelectMany(Wording.LongItemsIn).Any() ? false
        : null;

    /// <summary>Categories are listed last and each by its name, which is how the engine knows their places.</summary>
    private ObjectiveSpec WithColumns(ObjectiveSpec objective, int[] columns, int[] categories, int mostValues)
    {
        var known = draft.Input.Categories?.ToDictionary() ?? [];
        int[] fresh = Array.FindAll(categories, column => !known.ContainsKey(block.Columns[column]));
        foreach (var column in fresh)
        {
            known[block.Columns[column]] = StandIns.Categories(block, column, mostValues);
        }

        var takesCategories = (objective with { Columns = [block.Columns[0]] }).Inputs[0].TakesCategories;
        var byKind = columns.ToLookup(column => takesCategories && known.ContainsKey(block.Columns[column]));
        if (fresh.Length > 0)
        {
            draft.Input = draft.Input with { Categories = known };
            objective = objective.States(CommonOptions.Scale)
                ? objective
                : objective with
                {
                    Standardize = byKind.Contains(false),
                };
            draft.Choices.Add(
                $"The values in {draft.Listed(fresh)} are categories"
                    + (
                        objective.Standardize
                            ? ": a mismatch counts like a usual difference in a standardized number."
                            : "."
                    )
            );
        }

        return objective with
        {
            Columns = [.. names.Describe([.. byKind[false]]), .. byKind[true].Select(column => block.Columns[column])],
        };
    }

    /// <param name="suggested">What goes with the columns, if they were chosen.</param>
    private Metric ChooseMetric(ObjectiveSpec objective, int[] columns, Metric? suggested)
    {
        Metric[] known = [.. objective.Type.Metrics.Except(objective.Type.MetricsOnRequest)];
        Metric[] fitting = columns switch
        {
            [var first, var second] when CoordinateOrder.IsRight(block, first, second) => [Metric.Geo],
            [var only] when draft.Columns.All[only].HoldsPlaces && !objective.Standardize => [Metric.Geo],
            [var only] when draft.Columns.All[only].HoldsBits => [Metric.Tanimoto, Metric.Cosine],
            [var only] when draft.Columns.All[only].Kind == ColumnKind.Vector => [Metric.Cosine],
            _ => [Metric.Euclidean],
        };
        bool Suits(Metric one) =>
            known.Contains(one)
            && !(one == Metric.Geo && objective.Standardize)
            && objective.Type.Fault(objective with { Metric = one }) is null;
        fitting = suggested is { } own ? [own, .. fitting] : fitting;
        var metric = fitting.FirstOrDefault(Suits, known[0]);
        draft.Choices.Add($"The metric of {objective.Type.Name} is {Names.Of(metric)}.");
        return metric;
    }
}
