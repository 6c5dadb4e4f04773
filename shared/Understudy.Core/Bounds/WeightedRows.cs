using Understudy.Constraints;
using Understudy.Rows;

namespace Understudy.Bounds;

/// <summary>The rows of a block with a weight each, and what an allowed set of them can weigh at most.</summary>
internal sealed record WeightedRows(Feasibility Constraint, double[] Weights, ulong[] Keys)
{
    /// <summary>
    /// Falling bounds, one for each pick: the i-th heaviest row of an allowed set weighs no more than the i-th of a
    /// heaviest basis, in every relaxation.
    /// </summary>
    public double[] Heaviest(int picks, Func<int, bool> counts)
    {
        var bounds = new double[picks];
        Array.Fill(bounds, double.MaxValue);
        foreach (var matroid in Constraint.Relaxations)
        {
            var basis = matroid.Basis(
                Ranking.Descending(Weights, Keys).TakeWhile(row => Weights[row] > 0).Where(counts)
            );
            for (var i = 0; i < picks; i++)
            {
                bounds[i] = Math.Min(bounds[i], i < basis.Length ? Weights[basis[i]] : 0);
            }
        }

        return bounds;
    }
}
