using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data.Choosing;

/// <summary>What has been chosen for a recipe so far, and what is to be told of that.</summary>
internal sealed class RecipeDraft
{
    public RecipeDraft(Recipe recipe, RawBlock block)
    {
        Block = block;
        ColumnNames = new(block);
        Input = recipe.Input;
        var named = recipe
            .Constraint.Inputs.SelectMany(slot => slot.Columns)
            .Concat(recipe.Objective?.Leaves().Select(leaf => leaf.Column) ?? [])
            .Concat(recipe.Objective?.Leaves().Select(leaf => leaf.Get(CommonOptions.Demand)) ?? [])
            .Append(Input.Id);
        Taken.UnionWith(named.OfType<string>().Select(ColumnNames.Find));
    }

    /// <summary>The file's first rows.</summary>
    public RawBlock Block { get; }

    public ColumnNames ColumnNames { get; }

    public InputSpec Input { get; set; }

    /// <summary>The columns that have another part in the recipe, and so are not chosen.</summary>
    public HashSet<int> Taken { get; } = [];

    /// <summary>The columns that were chosen for the objective.</summary>
    public HashSet<int> Used { get; } = [];

    public List<string> Choices { get; } = [];

    public List<string> Warnings { get; } = [];

    public ColumnChoice Columns => field ??= new(Block, Taken, Input);

    public ObjectiveChoice Choice => new(Block, Columns);

    /// <summary>Spares a table of numbers the survey of its columns.</summary>
    public bool IsText(int column) =>
        Block is { Cells: TextCells, IsGraph: false }
        && Enumerable.Range(0, Math.Min(Block.Count, 8)).Any(row => !NumberText.IsNumber(Block.Cells[row, column]));

    public bool AreNamedByRows(int[] columns) =>
        Input.Id is { } id && DistanceTable.IsLabelled(Block, ColumnNames.Find(id), columns);

    public string Listed(ColumnProfile[] columns) => Listed(Array.ConvertAll(columns, column => column.Index));

    public string Listed(int[] columns) =>
        AreNamedByRows(columns)
            ? "columns named like the rows"
            : $"{(columns.Length == 1 ? "column" : "columns")} {Names.List(ColumnNames.Describe(columns))}";

    public InvalidInputException Invalid(string problem) => new($"{Block.File.Name}: {problem}");
}
