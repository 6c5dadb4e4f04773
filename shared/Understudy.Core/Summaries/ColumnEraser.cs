using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Summaries;

/// <summary>Takes the columns of erased rows out of a labelled square of costs, where they are the clients.</summary>
internal sealed class ColumnEraser
{
    /// <summary>Their places so far.</summary>
    private readonly int[] staying;

    private readonly Recipe recipe;
    private readonly Func<ulong, bool> isErased;

    private ColumnEraser(int[] staying, Recipe recipe, Func<ulong, bool> isErased)
    {
        this.staying = staying;
        this.recipe = recipe;
        this.isErased = isErased;
    }

    /// <summary>A table needs a column, so the last is replaced by zeros.</summary>
    private int Width => Math.Max(1, staying.Length);

    /// <summary>Null if no column is named by an erased id.</summary>
    public static ColumnEraser? Of(Problem problem, Func<ulong, bool> isErased)
    {
        var names = problem.Recipe.ColumnsOfRows;
        if (problem.Model.IsOwn || names.Count == 0 || problem.Fit.Leaves[0].Scaling.Means.Length != names.Count)
        {
            return null;
        }

        int[] staying = [.. Enumerable.Range(0, names.Count).Where(place => !isErased(Hashing.Key(names[place])))];
        return staying.Length < names.Count ? new(staying, problem.Recipe, isErased) : null;
    }

    /// <summary>Gains only fall with the clients, so the stored bounds still hold.</summary>
    public SummaryContents Erase(SummaryContents before)
    {
        var fit = before.Problem.Fit;
        var scaling = new Scaling(Narrowed(fit.Leaves[0].Scaling.Means), Narrowed(fit.Leaves[0].Scaling.Factors));
        return before with
        {
            Problem = before.Problem.With(fit with { Leaves = [fit.Leaves[0] with { Scaling = scaling }] }),
            Rows = Erase(before.Rows),
            StoredBounds = Array.ConvertAll(before.StoredBounds, Renumbered),
            Reserve = before.Reserve is { } reserve ? reserve with { Rows = Erase(reserve.Rows) } : null,
        };
    }

    public RowBlock Erase(RowBlock rows)
    {
        if (rows.Inputs is not [NumberColumn costs, .. var others])
        {
            return rows;
        }

        var cells = new double[costs.Width];
        var narrowed = new double[rows.Count * Width];
        for (var row = 0; row < rows.Count; row++)
        {
            costs.CopyRow(row, cells);
            Narrowed(cells).CopyTo(narrowed, row * Width);
        }

        return recipe.WithoutDeletedColumns(rows, isErased).WithInputs([NumberColumn.Of(narrowed, Width), .. others]);
    }

    private double[] Narrowed(double[] ofAll) =>
        staying.Length == 0 ? [0] : Array.ConvertAll(staying, place => ofAll[place]);

    /// <summary>A column's key is its place.</summary>
    private StoredBound Renumbered(StoredBound bound)
    {
        var oldKeys = Array.ConvertAll(staying, place => (ulong)place);
        ulong[] newKeys = [.. staying.Select((_, place) => (ulong)place)];
        Multipliers Of(Multipliers old) => new(newKeys, old.Of(oldKeys), old.Rest);
        return bound with { Multipliers = Array.ConvertAll(bound.Multipliers, Of) };
    }
}
