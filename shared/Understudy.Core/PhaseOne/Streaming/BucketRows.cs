using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>
/// The rows that wait in one bucket. Those that would fail the swap test are drawn first, so a row that passes it is
/// only ever drawn from a bucket in which all do.
/// </summary>
internal sealed class BucketRows(IEnumerable<(int Row, double Gain)> waiting)
{
    // First the rows that pass, then those that fail, then those not tested yet. A test may need a circuit, so it is
    // put off until a draw. Its result holds until A changes, when the rows are filed anew.
    private readonly List<(int Row, double Gain)> rows = [.. waiting];
    private int passing;
    private int tested;

    public int Count => rows.Count;

    public IEnumerable<(int Row, double Gain)> All => rows;

    public void Add(int row, double gain) => rows.Add((row, gain));

    /// <summary>Takes out a uniformly random row of those that fail, or of all if none does.</summary>
    public (int Row, double Gain) Draw(SwapSet solution, SeededRandom random)
    {
        TestNewRows(solution);
        var first = passing < rows.Count ? passing : 0;
        var at = first + random.Next(rows.Count - first);
        var drawn = rows[at];
        rows[at] = rows[^1];
        rows.RemoveAt(rows.Count - 1);
        tested = rows.Count;
        passing = Math.Min(passing, rows.Count);
        return drawn;
    }

    private void TestNewRows(SwapSet solution)
    {
        for (; tested < rows.Count; tested++)
        {
            var next = rows[tested];
            if (solution.WouldTake(next.Row, next.Gain))
            {
                rows.RemoveAt(tested);
                rows.Insert(passing++, next);
            }
        }
    }
}
