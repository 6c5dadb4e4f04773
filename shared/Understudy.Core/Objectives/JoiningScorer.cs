using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The <see cref="Scorer"/> of any objective: joins the chosen rows and a batch of the others into one block.
/// </summary>
internal sealed class JoiningScorer(IObjective objective, RowBlock chosen, int[][] sets)
{
    private const int Batch = 8192;

    private readonly Dictionary<ulong, int> chosenByKey = chosen.Numbering();

    public double[][] Gains(RowBlock block, int[] rows)
    {
        var gains = Array.ConvertAll(sets, _ => new double[rows.Length]);
        for (var first = 0; first < rows.Length; first += Batch)
        {
            var others = new List<int>();
            var joined = Array.ConvertAll(rows[first..Math.Min(rows.Length, first + Batch)], row =>
            {
                if (chosenByKey.TryGetValue(block.Keys[row], out var known))
                {
                    return known;
                }

                others.Add(row);
                return chosen.Count + others.Count - 1;
            });
            var oracle = objective.Over(
                RowBlock.Concat(chosen.WithoutFields(), block.WithoutFields().Take([.. others]))
            );
            for (var set = 0; set < sets.Length; set++)
            {
                Score(oracle, sets[set], joined, gains[set].AsSpan(first, joined.Length));
            }
        }

        return gains;
    }

    private void Score(Oracle oracle, int[] set, int[] joined, Span<double> gains)
    {
        var members = set.ToHashSet();
        var found = oracle
            .Start(set)
            .Gains(Array.FindAll(joined, row => row >= chosen.Count || !members.Contains(row)));
        for (int i = 0, next = 0; i < joined.Length; i++)
        {
            gains[i] = joined[i] < chosen.Count && members.Contains(joined[i]) ? 0 : found[next++];
        }
    }
}
