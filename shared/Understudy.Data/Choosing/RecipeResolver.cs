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
internal sealed class RecipeResolver(RecipeDraft draft)
{
    private readonly RawBlock block = draft.Block;
    private readonly ColumnNames names = draft.ColumnNames;

    /// <param name="chooseId">False keeps the row numbers as ids even where the objective is chosen.</param>
    public static Resolution Resolve(Recipe recipe, RawBlock first, bool chooseId = true) =>
        new RecipeResolver(new(recipe, first)).Run(recipe, chooseId);

    /// <summary>Refuses an unknown column of the id or the constraint, or a single one of the objective.</summary>
    public static void CheckColumns(Recipe recipe, RawBlock first) => _ = new RecipeDraft(recipe, first);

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
        draft.Input = draft.Input with
        {
            Id = recipe is { Objective: null, Input.Id: null } && !block.IsGraph ? ChooseId(chooseId) : draft.Input.Id,
            Lenient = !block.IsGraph && IsLenient(recipe) ? true : draft.Input.Lenient,
            Fill = ByExactName(draft.Input.Fill),
            Variances = ByExactName(draft.Input.Variances),
            Units = ByExactName(draft.Input.Units),
            Categories = ByExactName(draft.Input.Categories),
        };
        var objective = new ObjectiveResolver(draft).Resolve(recipe.Objective);
        objective = AsSquare(objective.Map(WithNoRoute));
        NoteUnits(recipe with { Objective = objective });
        if (recipe.Input.Fill is null && draft.Input is { Fill: not null, Doubt: null })
        {
            DoubtFilledRows(objective);
        }

        if (draft.Used.Count > 0)
        {
            draft.Used.UnionWith(objective.Leaves().SelectMany(leaf => names.FindAll(leaf.Columns)));
            var unused = new UnusedColumns(draft.Columns, names, draft.Used);
            draft.Choices.AddRange(unused.Announcement is { } announcement ? [announcement] : []);
            draft.Warnings.AddRange(unused.Warnings);
        }

        if (!block.IsGraph)
        {
            draft.Warnings.AddRange(new Misreadings(block, draft.Columns, names).Of(recipe, objective));
        }

        // A summary holds this recipe, and must be able to read it again.
        recipe = recipe with { Input = draft.Input, Objective = objective };
        return recipe.ToJson().Length < RecipeJson.LongestText - 100
            ? new(recipe, [.. draft.Choices]) { Warnings = [.. draft.Warnings] }
            : throw draft.Invalid(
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

        var cost = NoRouteCost.Of(
            block,
            names.FindAll(leaf.Columns),
            draft.Input,
            leaf.Get(FacilityLocation.Within) ?? 0
        );
        if (cost is not null)
        {
            draft.Choices.Add("A gap in the table means that there is no route.");
        }

        return leaf.With(FacilityLocation.NoRoute, cost);
    }

    /// <summary>Each column of a labelled square is spelled out, so that erasing its row can find it.</summary>
    private ObjectiveSpec AsSquare(ObjectiveSpec objective)
    {
        int[] columns = objective.Metric == Metric.Precomputed ? names.FindAll(objective.Columns) : [];
        if (draft.Input.Square == true && (columns.Length == 0 || draft.Input.Id is null))
        {
            throw draft.Invalid(
                "input.square needs input.id (--id), and an objective with the precomputed metric alone."
            );
        }

        draft.Input = draft.Input with { Square = draft.Input.Square ?? (draft.AreNamedByRows(columns) ? true : null) };
        return draft.Input.Square == true
            ? objective with { Columns = Array.ConvertAll(columns, column => block.Columns[column]) }
            : objective;
    }

    /// <summary>A filled row lies nearer the middle than it should, and would be picked for that.</summary>
    private void DoubtFilledRows(ObjectiveSpec objective)
    {
        if (TakesDoubt(objective))
        {
            var filled = draft.Input.Fill!.Keys.Select(name => draft.Columns.All[names.Find(name)]);
            draft.Input = draft.Input with
            {
                Doubt = true,
                Variances = objective.Standardize ? null : StandIns.Variances(filled),
            };
            draft.Choices.Add("Fuller rows are picked more readily.");
        }
        else if (objective.Type != LogDet.Type)
        {
            draft.Warnings.Add(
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
        var units = draft.Input.Units?.ToDictionary() ?? [];
        var ranged = recipe.Constraint.Where.Where(condition => condition.Values is null);
        int[] fresh =
        [
            .. recipe
                .Inputs.Where(slot => slot.IsNumeric)
                .SelectMany(slot => slot.IsList ? names.FindAll(slot.Columns) : [names.Find(slot.Columns[0])])
                .Concat(ranged.Select(condition => names.Find(condition.Column)))
                .Where(column =>
                    (draft.Used.Contains(column) || draft.IsText(column)) && draft.Columns.All[column].Unit is not null
                )
                .Where(column => draft.Input.Categories?.ContainsKey(block.Columns[column]) != true)
                .Where(column => units.TryAdd(block.Columns[column], draft.Columns.All[column].Unit!.Unit)),
        ];
        if (fresh.Length > 0)
        {
            draft.Input = draft.Input with { Units = units };
            draft.Choices.Add($"The numbers in {draft.Listed(fresh)} are read without the sign or unit beside them.");
        }
    }

    private string? ChooseId(bool fromColumns)
    {
        if (!fromColumns || (NamesOfSquare() ?? IdChoice.Of(block, draft.Columns)) is not { } id)
        {
            draft.Choices.Add("The ids are the rows' numbers, from 0.");
            return null;
        }

        // A table of names and nothing else must keep a column for the objective.
        draft.Taken.Add(id);
        if (draft.Choice.Suggest() is null && draft.Columns.With(Role.UnreadVectors).Length == 0)
        {
            draft.Taken.Remove(id);
        }

        draft.Choices.Add($"The ids are in column {Names.Quote(block.Columns[id])}.");
        return block.Columns[id];
    }

    /// <summary>The column to the left of a table of distances, whatever it holds.</summary>
    private int? NamesOfSquare() =>
        DistanceTable.Find(block, draft.Columns) is [{ Index: 1 }, ..] && IdChoice.IsUnique(block, 0) ? 0 : null;
}
