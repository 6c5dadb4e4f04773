using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The <see cref="Scorer"/> of any objective: joins the chosen rows and a batch of the others into one block.
/// </summary>
internal sealed class JoiningScorer(IObjective objective, RowBlock chosen, int[][] sets)
{
    private const int Batch = 8192;

    /// <summary>
    /// A row is scored as it comes, even if a chosen row has its id: in a stream it replaces that one.
    /// </summary>
    public double[][] Gains(RowBlock block, int[] rows)
    {
        var gains = Array.ConvertAll(sets, _ => new double[rows.Length]);
        for (var first = 0; first < rows.Length; first += Batch)
        {
            var batch = block.WithoutFields().Take(rows[first..Math.Min(rows.Length, first + Batch)]);
            var oracle = objective.Over(RowBlock.Concat(chosen.WithoutFields(), batch));
            for (var set = 0; set < sets.Length; set++)
            {
                Score(oracle, sets[set], batch, gains[set].AsSpan(first, batch.Count));
            }
        }

        return gains;
    }

    /// <summary>The set's own members gain nothing.</summary>
    private void Score(Oracle oracle, int[] set, RowBlock batch, Span<double> gains)
    {
        var members = set.Select(row => chosen.Keys[row]).ToHashSet();
        var others = Array.FindAll(batch.AllRows(), row => !members.Contains(batch.Keys[row]));
        var found = oracle.Start(set).Gains(Array.ConvertAll(others, row => chosen.Count + row));
        for (var i = 0; i < others.Length; i++)
        {
            gains[others[i]] = found[i];
        }
    }
}
