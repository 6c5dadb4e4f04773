using Understudy.Data.Binding;
using Understudy.Data.Choosing;
using Understudy.Data.Numbers;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data;

/// <summary>A recipe that the engine can run, and what was chosen to make it so.</summary>
internal sealed record Resolution(Recipe Recipe, string[] Choices)
{
    /// <summary>What makes the choice doubtful. They quote no cell.</summary>
    public string[] Warnings { get; init; } = [];
}

/// <summary>
/// Checks a recipe against a file's columns, and fills in what it leaves open: the id, the objective, its columns and
/// its metric. All that is chosen goes into the recipe, which alone decides how rows are read from then on.
/// </summary>
internal sealed class RecipeResolver
{
    private readonly RawBlock block;
    private readonly ColumnNames names;
    private readonly HashSet<int> taken = [];
    private readonly HashSet<int> used = [];
    private readonly List<string> choices = [];
    private readonly List<string> warnings = [];
    private InputSpec input;

    private RecipeResolver(Recipe recipe, RawBlock block)
    {
        this.block = block;
        names = new(block);
        input = recipe.Input;
        var named = recipe
            .Constraint.Inputs.SelectMany(slot => slot.Columns)
            .Concat(recipe.Objective?.Leaves().Select(leaf => leaf.Column) ?? [])
            .Concat(recipe.Objective?.Leaves().Select(leaf => leaf.Get(CommonOptions.Demand)) ?? [])
            .Append(input.Id);
        taken.UnionWith(named.OfType<string>().Select(names.Find));
    }

    private ColumnChoice Columns => field ??= new(block, taken, input);

    private ObjectiveChoice Choice => new(block, Columns);

    /// <param name="chooseId">False keeps the row numbers as ids even where the objective is chosen.</param>
    public static Resolution Resolve(Recipe recipe, RawBlock first, bool chooseId = true) =>
        new RecipeResolver(recipe, first).Run(recipe, chooseId);

    /// <summary>Refuses an unknown column of the id or the constraint, or a single one of the objective.</summary>
    public static void CheckColumns(Recipe recipe, RawBlock first) => _ = new RecipeResolver(recipe, first);

    /// <summary>Unless the recipe says, a file is read leniently when its columns are left to be chosen.</summary>
    public static bool IsLenient(Recipe recipe) =>
        recipe.Input.Lenient
        ?? recipe.Objective?.Leaves().All(leaf => leaf is { Column: null, Columns.Count: 0 })
        ?? true;

    /// <summary>Doubt would attract a search for diversity, escape a radius, and is no part of an angle.</summary>
    private static bool TakesDoubt(ObjectiveSpec objective) =>
        objective is { Metric: Metric.Euclidean or Metric.Distance }
        && objective.Type == FacilityLocation.Type
        && objective.Get(FacilityLocation.Within) is null;

    private Resolution Run(Recipe recipe, bool chooseId)
    {
        input = input with
        {
            Id = recipe is { Objective: null, Input.Id: null } && !block.IsGraph ? ChooseId(chooseId) : input.Id,
            Lenient = !block.IsGraph && IsLenient(recipe) ? true : input.Lenient,
            Fill = ByExactName(input.Fill),
            Variances = ByExactName(input.Variances),
            Units = ByExactName(input.Units),
            Categories = ByExactName(input.Categories),
        };
        var objective = recipe.Objective is { } given ? Complete(given) : Suggest();
        objective = AsSquare(objective.Map(WithNoRoute));
        NoteUnits(recipe with { Objective = objective });
        if (recipe.Input.Fill is null && input is { Fill: not null, Doubt: null })
        {
            DoubtFilledRows(objective);
        }

        if (used.Count > 0)
        {
            used.UnionWith(objective.Leaves().SelectMany(leaf => names.FindAll(leaf.Columns)));
            var unused = new UnusedColumns(Columns, names, used);
            choices.AddRange(unused.Announcement is { } announcement ? [announcement] : []);
            warnings.AddRange(unused.Warnings);
        }

        if (!block.IsGraph)
        {
            warnings.AddRange(new Misreadings(block, Columns, names).Of(recipe, objective));
        }

        // A summary holds this recipe, and must be able to read it again.
        recipe = recipe with { Input = input, Objective = objective };
        return recipe.ToJson().Length < RecipeJson.LongestText - 100
            ? new(recipe, [.. choices]) { Warnings = [.. warnings] }
            : throw Invalid(
                $"With its columns spelled out, the recipe is longer than the limit of {RecipeJson.LongestText} "
                    + "characters."
            );
    }

    private ObjectiveSpec WithNoRoute(ObjectiveSpec leaf)
    {
        if (leaf.Metric != Metric.Precomputed || leaf.States(FacilityLocation.NoRoute))
        {
            return leaf;
        }

        var cost = NoRouteCost.Of(block, names.FindAll(leaf.Columns), input, leaf.Get(FacilityLocation.Within) ?? 0);
        if (cost is not null)
        {
            choices.Add("A gap in the table means that there is no route.");
        }

        return leaf.With(FacilityLocation.NoRoute, cost);
    }

    /// <summary>Each column of a labelled square is spelled out, so that erasing its row can find it.</summary>
    private ObjectiveSpec AsSquare(ObjectiveSpec objective)
    {
        int[] columns = objective.Metric == Metric.Precomputed ? names.FindAll(objective.Columns) : [];
        if (input.Square == true && (columns.Length == 0 || input.Id is null))
        {
            throw Invalid("input.square needs input.id (--id), and an objective with the precomputed metric alone.");
        }

        input = input with { Square = input.Square ?? (AreNamedByRows(columns) ? true : null) };
        return input.Square == true
            ? objective with { Columns = Array.ConvertAll(columns, column => block.Columns[column]) }
            : objective;
    }

    private bool AreNamedByRows(int[] columns) =>
        input.Id is { } id && DistanceTable.IsLabelled(block, names.Find(id), columns);

    /// <summary>A filled row lies nearer the middle than it should, and would be picked for that.</summary>
    private void DoubtFilledRows(ObjectiveSpec objective)
    {
        if (TakesDoubt(objective))
        {
            var filled = input.Fill!.Keys.Select(name => Columns.All[names.Find(name)]);
            input = input with { Doubt = true, Variances = objective.Standardize ? null : StandIns.Variances(filled) };
            choices.Add("Fuller rows are picked more readily.");
        }
        else if (objective.Type != LogDet.Type)
        {
            warnings.Add(
                "Rows whose gaps were filled look more typical than they are, and may be picked for that. "
                    + "To skip them, set input.lenient to false (--lenient false)."
            );
        }
    }

    private Dictionary<string, T>? ByExactName<T>(IReadOnlyDictionary<string, T>? byColumn) =>
        byColumn
            ?.Select(column => KeyValuePair.Create(block.Columns[names.Find(column.Key)], column.Value))
            .DistinctBy(column => column.Key)
            .ToDictionary();

    private void NoteUnits(Recipe recipe)
    {
        var units = input.Units?.ToDictionary() ?? [];
        var ranged = recipe.Constraint.Where.Where(condition => condition.Values is null);
        int[] fresh =
        [
            .. recipe
                .Inputs.Where(slot => slot.IsNumeric)
                .SelectMany(slot => slot.IsList ? names.FindAll(slot.Columns) : [names.Find(slot.Columns[0])])
                .Concat(ranged.Select(condition => names.Find(condition.Column)))
                .Where(column => (used.Contains(column) || IsText(column)) && Columns.All[column].Unit is not null)
                .Where(column => input.Categories?.ContainsKey(block.Columns[column]) != true)
                .Where(column => units.TryAdd(block.Columns[column], Columns.All[column].Unit!.Unit)),
        ];
        if (fresh.Length > 0)
        {
            input = input with { Units = units };
            choices.Add($"The numbers in {Listed(fresh)} are read without the sign or unit beside them.");
        }
    }

    private string? ChooseId(bool fromColumns)
    {
        if (!fromColumns || (NamesOfSquare() ?? IdChoice.Of(block, Columns)) is not { } id)
        {
            choices.Add("The ids are the rows' numbers, from 0.");
            return null;
        }

        // A table of names and nothing else must keep a column for the objective.
        taken.Add(id);
        if (Choice.Suggest() is null && Columns.With(Role.UnreadVectors).Length == 0)
        {
            taken.Remove(id);
        }

        choices.Add($"The ids are in column {Names.Quote(block.Columns[id])}.");
        return block.Columns[id];
    }

    /// <summary>The column to the left of a table of distances, whatever it holds.</summary>
    private int? NamesOfSquare() =>
        DistanceTable.Find(block, Columns) is [{ Index: 1 }, ..] && IdChoice.IsUnique(block, 0) ? 0 : null;

    private ObjectiveSpec Suggest()
    {
        if (block.IsGraph)
        {
            choices.Add("The objective is coverage, by the nodes reached, since the file is an edge list.");
            return new(Coverage.Type);
        }

        var suggestion = Choice.Suggest()
            ?? throw Invalid(
                string.Join(' ', new UnusedColumns(Columns, names, used).Warnings.Append(""))
                    + "No column holds numbers, vectors or text to choose an objective by. "
                    + "Name one in 'objective' (--objective)."
            );
        choices.Add(
            $"The objective is {suggestion.Objective.Type.Name}, by {suggestion.Basis} {Listed(suggestion.Columns)}."
        );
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
                : throw Invalid($"On an edge list, {objective.Type.Name} takes no metric, scale or separator.");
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
            warnings.AddRange(CoordinateOrder.Check(block, columns, Listed(columns)) is { } doubt ? [doubt] : []);
        }

        return objective with
        {
            Metric = metric,
        };
    }

    private ObjectiveSpec WithText(ObjectiveSpec objective)
    {
        if (objective.Separator is null && Choice.Marks() is { } marks)
        {
            choices.Add($"The objective is {objective.Type.Name}, by {marks.Basis} {Listed(marks.Columns)}.");
            used.UnionWith(marks.Columns.Select(column => column.Index));
            return objective with { Columns = names.Describe(Array.ConvertAll(marks.Columns, column => column.Index)) };
        }

        var text = Choice.Text()
            ?? throw Invalid(
                $"{objective.Type.Name} needs labels or words. Name them in 'column' (--column), "
                    + "or for links set input.format to edges (--format edges)."
            );
        choices.Add($"The objective is {objective.Type.Name}, by what {Listed(text.Columns)} holds.");
        return Adopt(objective with { Separator = objective.Separator ?? text.Objective.Separator }, text);
    }

    private Suggestion ColumnsFor(ObjectiveSpec objective)
    {
        var suggestion = block.IsGraph ? null : Choice.For(objective);
        if (suggestion is null)
        {
            var cause = block.IsGraph ? "an edge list has none" : "none was found. Name them in 'columns' (--columns)";
            var kind = objective.Inputs[0].Kind == InputKind.Amounts ? "numbers that are not negative" : "numbers";
            throw Invalid($"{objective.Type.Name} needs columns of {kind}, and {cause}.");
        }

        choices.Add($"{objective.Type.Name} reads {Listed(suggestion.Columns)}.");
        return suggestion;
    }

    /// <summary>A named column of texts that come again can only be meant as a category.</summary>
    private ObjectiveSpec WithNamedColumns(ObjectiveSpec objective)
    {
        var columns = names.FindAll(objective.Columns);
        var categories = objective.Inputs[0].TakesCategories
            ? Array.FindAll(columns, column => IsText(column) && ColumnChoice.MayBeCategory(Columns.All[column]))
            : [];
        return WithColumns(objective, columns, categories, InputSpec.MostCategories);
    }

    /// <summary>Spares a table of numbers the survey of its columns.</summary>
    private bool IsText(int column) =>
        block is { Cells: TextCells, IsGraph: false }
        && Enumerable.Range(0, Math.Min(block.Count, 8)).Any(row => !NumberText.IsNumber(block.Cells[row, column]));

    private ObjectiveSpec Adopt(ObjectiveSpec objective, Suggestion suggestion)
    {
        var chosen = suggestion.Columns;
        int[] indexes = Array.ConvertAll(chosen, column => column.Index);
        used.UnionWith(indexes);
        if (suggestion.IsLastResort)
        {
            warnings.Add(
                $"No column describes the rows, so the picks by {Listed(chosen)} may be arbitrary. "
                    + "Name what matters in 'columns' (--columns) or 'column' (--column)."
            );
        }

        if (suggestion.Objective.Type == Coverage.Type)
        {
            var hasUnspacedWords = objective.Separator is null && chosen[0].HasUnspacedScript;
            input = input with
            {
                PairsUnspaced = input.PairsUnspaced ?? (hasUnspacedWords ? true : null),
                SplitsItems = input.SplitsItems ?? SplitsItemsOf(chosen[0]),
            };
            return objective with { Column = chosen[0].Name };
        }

        int[] categories = Array.FindAll(indexes, column => Columns.RoleOf(Columns.All[column]) == Role.Category);
        var isTable = suggestion.Objective.Standardize && chosen.Length > 1 && !suggestion.IsLastResort;
        var measures = Array.FindAll(chosen, column => !categories.Contains(column.Index));
        if (isTable && input is { Fill: null, Lenient: true } && StandIns.Fills(measures) is { } fills)
        {
            input = input with { Fill = fills };
            choices.Add($"Gaps in {Names.List(fills.Keys)} count as the column's mean, so that their rows are kept.");
        }

        return WithColumns(objective, indexes, categories, TextRoles.MostCategories);
    }

    /// <summary>False is said only of long labels, to spare a warning that they may be sentences.</summary>
    private bool? SplitsItemsOf(ColumnProfile column) =>
        TextRoles.ListsSentences(column) ? true
        : Columns.RoleOf(column) == Role.Labels && column.Texts.SelectMany(Wording.LongItemsIn).Any() ? false
        : null;

    /// <summary>Categories are listed last and each by its name, which is how the engine knows their places.</summary>
    private ObjectiveSpec WithColumns(ObjectiveSpec objective, int[] columns, int[] categories, int mostValues)
    {
        var known = input.Categories?.ToDictionary() ?? [];
        int[] fresh = Array.FindAll(categories, column => !known.ContainsKey(block.Columns[column]));
        foreach (var column in fresh)
        {
            known[block.Columns[column]] = StandIns.Categories(block, column, mostValues);
        }

        var takesCategories = (objective with { Columns = [block.Columns[0]] }).Inputs[0].TakesCategories;
        var byKind = columns.ToLookup(column => takesCategories && known.ContainsKey(block.Columns[column]));
        if (fresh.Length > 0)
        {
            input = input with { Categories = known };
            objective = objective.States(CommonOptions.Scale)
                ? objective
                : objective with
                {
                    Standardize = byKind.Contains(false),
                };
            choices.Add(
                $"The values in {Listed(fresh)} are categories"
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
            [var only] when Columns.All[only].HoldsPlaces && !objective.Standardize => [Metric.Geo],
            [var only] when Columns.All[only].HoldsBits => [Metric.Tanimoto, Metric.Cosine],
            [var only] when Columns.All[only].Kind == ColumnKind.Vector => [Metric.Cosine],
            _ => [Metric.Euclidean],
        };
        bool Suits(Metric one) =>
            known.Contains(one)
            && !(one == Metric.Geo && objective.Standardize)
            && objective.Type.Fault(objective with { Metric = one }) is null;
        fitting = suggested is { } own ? [own, .. fitting] : fitting;
        var metric = fitting.FirstOrDefault(Suits, known[0]);
        choices.Add($"The metric of {objective.Type.Name} is {Names.Of(metric)}.");
        return metric;
    }

    private string Listed(ColumnProfile[] columns) => Listed(Array.ConvertAll(columns, column => column.Index));

    private string Listed(int[] columns) =>
        AreNamedByRows(columns)
            ? $"the {columns.Length} columns that are named like the rows"
            : $"{(columns.Length == 1 ? "column" : "columns")} {Names.List(names.Describe(columns))}";

    private InvalidInputException Invalid(string problem) => new($"{block.File.Name}: {problem}");
}
