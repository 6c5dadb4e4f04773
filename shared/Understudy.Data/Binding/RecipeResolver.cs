using Understudy.Data.Binding;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data;

/// <summary>A recipe that the engine can run, and what was chosen to make it so.</summary>
internal sealed record Resolution(Recipe Recipe, string[] Choices);

/// <summary>
/// Checks a recipe against a file's columns, and fills in what it leaves open: the id, the objective, its columns and
/// its metric.
/// </summary>
internal sealed class RecipeResolver
{
    private readonly RawBlock block;
    private readonly ColumnNames names;
    private readonly HashSet<int> taken = [];
    private readonly ColumnChoice choice;
    private readonly List<string> choices = [];

    private RecipeResolver(RawBlock block) => (this.block, names, choice) = (block, new(block), new(block, taken));

    /// <param name="chooseId">False keeps the row numbers as ids even where the objective is chosen.</param>
    public static Resolution Resolve(Recipe recipe, RawBlock first, bool chooseId = true) =>
        new RecipeResolver(first).Run(recipe, chooseId);

    /// <summary>Refuses an unknown column of the id or the constraint, or a single one of the objective.</summary>
    public static void CheckColumns(Recipe recipe, RawBlock first) =>
        new RecipeResolver(first).TakeNamedColumns(recipe);

    private void TakeNamedColumns(Recipe recipe)
    {
        var named = recipe
            .Constraint.Inputs.SelectMany(slot => slot.Columns)
            .Concat(recipe.Objective?.Leaves().Select(leaf => leaf.Column) ?? [])
            .Concat(recipe.Objective?.Leaves().Select(leaf => leaf.Get(CommonOptions.Demand)) ?? [])
            .Append(recipe.Input.Id);
        taken.UnionWith(named.OfType<string>().Select(names.Find));
    }

    private Resolution Run(Recipe recipe, bool chooseId)
    {
        TakeNamedColumns(recipe);
        if (recipe is { Objective: null, Input.Id: null } && !block.IsGraph)
        {
            recipe = recipe with { Input = recipe.Input with { Id = ChooseId(chooseId) } };
        }

        recipe = recipe with { Objective = recipe.Objective is { } objective ? Complete(objective) : Suggest() };

        // A summary holds this recipe, and must be able to read it again.
        return recipe.ToJson().Length < RecipeJson.LongestText - 100
            ? new(recipe, [.. choices])
            : throw Invalid(
                $"With its columns spelled out, the recipe is longer than the limit of {RecipeJson.LongestText} "
                    + $"characters."
            );
    }

    private string? ChooseId(bool fromColumns)
    {
        if (!fromColumns || choice.Id() is not { } id)
        {
            choices.Add("The ids are the rows' numbers, from 0.");
            return null;
        }

        // A table of names and short labels must keep a column for the objective.
        taken.Add(id);
        if (choice.Numbers().Length == 0 && choice.Vectors() is null && choice.Text(proseOnly: false) is null)
        {
            taken.Remove(id);
        }

        choices.Add($"The ids are in column {Names.Quote(block.Columns[id])}.");
        return block.Columns[id];
    }

    private ObjectiveSpec Suggest()
    {
        if (block.IsGraph)
        {
            return Chosen(new(Coverage.Type), "the nodes reached, since the file is an edge list");
        }

        var location = new ObjectiveSpec(FacilityLocation.Type);
        if (choice.Coordinates() is { } coordinates)
        {
            return Chosen(
                location with
                {
                    Columns = names.Describe(coordinates),
                    Metric = Metric.Geo,
                },
                $"distance on the globe, from {Listed(coordinates)}"
            );
        }

        if (choice.Vectors() is { } vectors)
        {
            return Chosen(
                location with
                {
                    Columns = [block.Columns[vectors]],
                    Metric = Metric.Cosine,
                },
                $"the cosine of the vectors in {Listed([vectors])}"
            );
        }

        // Beside sentences, a number or two is a class or a rating, not what the rows are about.
        var numbers = choice.Numbers();
        if (numbers.Length <= 1 && choice.Text(proseOnly: numbers.Length > 0) is { } text)
        {
            return Chosen(new(Coverage.Type) { Column = block.Columns[text] }, $"the words in {Listed([text])}");
        }

        return numbers.Length == 0
            ? throw Invalid(
                "No column holds numbers, vectors or text to choose an objective by. "
                    + "Name one in the recipe (--objective)."
            )
            : Chosen(
                location with
                {
                    Columns = names.Describe(numbers),
                    Metric = Metric.Euclidean,
                    Standardize = true,
                },
                $"euclidean distance in standardized {Listed(numbers)}"
            );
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

        var columns = objective.Columns.Count > 0 ? names.FindAll(objective.Columns) : ChooseColumns(objective);
        var metric = objective.Metric ?? (objective.Type.Takes("metric") ? ChooseMetric(objective, columns) : null);
        var areSwapped =
            columns is [var first, var second] && AreCoordinates(second, first) && !AreCoordinates(first, second);
        if (metric == Metric.Geo && (columns.Length > 2 || areSwapped))
        {
            throw Invalid($"The geo metric takes two columns, latitude and then longitude, not {Listed(columns)}.");
        }

        return objective with
        {
            Columns = names.Describe(columns),
            Metric = metric,
        };
    }

    private ObjectiveSpec WithText(ObjectiveSpec objective) =>
        choice.Text(proseOnly: false) is { } text
            ? Chosen(objective with { Column = block.Columns[text] }, $"what {Listed([text])} holds")
            : throw Invalid($"{objective.Type.Name} needs a 'column' of labels or words, or input.format 'edges'.");

    private int[] ChooseColumns(ObjectiveSpec objective)
    {
        var columns = (objective.Metric == Metric.Geo ? choice.Coordinates() : null)
            ?? (choice.Vectors() is { } vectors ? [vectors] : choice.Numbers());
        if (columns.Length == 0)
        {
            var cause = block.IsGraph ? "an edge list has none" : "none was found. Name them in 'columns' (--columns)";
            throw Invalid($"{objective.Type.Name} needs columns of numbers, and {cause}.");
        }

        choices.Add($"{objective.Type.Name} reads {Listed(columns)}.");
        return columns;
    }

    private Metric ChooseMetric(ObjectiveSpec objective, int[] columns)
    {
        Metric[] known = [.. objective.Type.Metrics.Except(objective.Type.MetricsOnRequest)];
        var fitting = columns switch
        {
            [var first, var second] when AreCoordinates(first, second) && !objective.Standardize => Metric.Geo,
            [var only] when ColumnProfile.Of(block, only).Kind == ColumnKind.Vector => Metric.Cosine,
            _ => Metric.Euclidean,
        };
        var metric = known.Contains(fitting) ? fitting : known[0];
        choices.Add($"The metric of {objective.Type.Name} is {Names.Of(metric)}.");
        return metric;
    }

    private bool AreCoordinates(int latitude, int longitude) =>
        ColumnChoice.IsLatitude(block.Columns[latitude]) && ColumnChoice.IsLongitude(block.Columns[longitude]);

    private ObjectiveSpec Chosen(ObjectiveSpec objective, string basis)
    {
        choices.Add($"The objective is {objective.Type.Name}, by {basis}.");
        return objective;
    }

    private string Listed(int[] columns) =>
        $"{(columns.Length == 1 ? "column" : "columns")} {Names.List(names.Describe(columns))}";

    private InvalidInputException Invalid(string problem) => new($"{block.File.Name}: {problem}");
}
