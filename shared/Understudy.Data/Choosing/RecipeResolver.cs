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

    /// <summary>Doubt is in standardized units. It would attract a search for diversity, and escape a radius.</summary>
    private static bool FavoursTheMiddle(ObjectiveSpec objective) =>
        objective is { Standardize: true, Metric: Metric.Euclidean or Metric.Distance }
        && objective.Type == FacilityLocation.Type
        && objective.Get(FacilityLocation.Within) is null;

    private Resolution Run(Recipe recipe, bool chooseId)
    {
        input = input with
        {
            Id = recipe is { Objective: null, Input.Id: null } && !block.IsGraph ? ChooseId(chooseId) : input.Id,
            Lenient = !block.IsGraph && IsLenient(recipe) ? true : input.Lenient,
            Fill = ByExactName(input.Fill),
            Units = ByExactName(input.Units),
            Categories = ByExactName(input.Categories),
        };
        var objective = recipe.Objective is { } given ? Complete(given) : Suggest();
        NoteUnits(recipe with { Objective = objective });
        if (recipe.Input.Fill is null && input is { Fill: not null, Doubt: null } && FavoursTheMiddle(objective))
        {
            input = input with { Doubt = true };
            choices.Add("Fuller rows are picked more readily.");
        }

        if (used.Count > 0)
        {
            var measures = Columns.With(Role.Measure).Where(column => used.Contains(column.Index));
            warnings.AddRange(StrayValues.Warning(measures) is { } strays ? [strays] : []);
            used.UnionWith(objective.Leaves().SelectMany(leaf => names.FindAll(leaf.Columns)));
            var unused = new UnusedColumns(Columns, names, used);
            choices.AddRange(unused.Announcement is { } announcement ? [announcement] : []);
            warnings.AddRange(unused.Warnings);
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
                    + "Name one in the recipe (--objective)."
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
            return objective.Column is not null ? objective : WithText(objective);
        }

        objective = objective.Columns.Count > 0 ? WithNamedColumns(objective) : WithChosenColumns(objective);
        var columns = names.FindAll(objective.Columns);
        var metric = objective.Metric ?? (objective.Type.Takes("metric") ? ChooseMetric(objective, columns) : null);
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
        var text = Choice.Text()
            ?? throw Invalid($"{objective.Type.Name} needs a 'column' of labels or words, or input.format 'edges'.");
        choices.Add($"The objective is {objective.Type.Name}, by what {Listed(text.Columns)} holds.");
        return Adopt(objective with { Separator = objective.Separator ?? text.Objective.Separator }, text);
    }

    private ObjectiveSpec WithChosenColumns(ObjectiveSpec objective)
    {
        var suggestion = block.IsGraph ? null : Choice.For(objective);
        if (suggestion is null)
        {
            var cause = block.IsGraph ? "an edge list has none" : "none was found. Name them in 'columns' (--columns)";
            var kind = objective.Inputs[0].Kind == InputKind.Amounts ? "numbers that are not negative" : "numbers";
            throw Invalid($"{objective.Type.Name} needs columns of {kind}, and {cause}.");
        }

        choices.Add($"{objective.Type.Name} reads {Listed(suggestion.Columns)}.");
        return Adopt(objective, suggestion);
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

    private Metric ChooseMetric(ObjectiveSpec objective, int[] columns)
    {
        Metric[] known = [.. objective.Type.Metrics.Except(objective.Type.MetricsOnRequest)];
        Metric[] fitting = columns switch
        {
            [var first, var second] when CoordinateOrder.IsRight(block, first, second) && !objective.Standardize =>
            [
                Metric.Geo,
            ],
            [var only] when Columns.All[only].HoldsPlaces && !objective.Standardize => [Metric.Geo],
            [var only] when Columns.All[only].HoldsBits => [Metric.Tanimoto, Metric.Cosine],
            [var only] when Columns.All[only].Kind == ColumnKind.Vector => [Metric.Cosine],
            _ when used.Count > 0 && Choice.Distances() is not null => [Metric.Precomputed],
            _ => [Metric.Euclidean],
        };
        var metric = fitting.FirstOrDefault(
            one => known.Contains(one) && objective.Type.Fault(objective with { Metric = one }) is null,
            known[0]
        );
        choices.Add($"The metric of {objective.Type.Name} is {Names.Of(metric)}.");
        return metric;
    }

    private string Listed(ColumnProfile[] columns) => Listed(Array.ConvertAll(columns, column => column.Index));

    private string Listed(int[] columns) =>
        $"{(columns.Length == 1 ? "column" : "columns")} {Names.List(names.Describe(columns))}";

    private InvalidInputException Invalid(string problem) => new($"{block.File.Name}: {problem}");
}
