using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>
/// The rows that wait for an exchange. Those that would fail the swap test are drawn first, so a row that passes it is
/// only ever drawn from a buffer in which all do.
/// </summary>
internal sealed class ExchangeBuffer(int cap)
{
    private InverseGainUrn passing = new([]);
    private InverseGainUrn failing = new([]);

    /// <summary>After setting them, <see cref="Update"/> must follow.</summary>
    public int[] Rows
    {
        get => [.. passing.Rows, .. failing.Rows];
        set
        {
            passing = new([]);
            failing = new(value.Select(row => (row, 0.0)));
        }
    }

    public bool IsFull => passing.Count + failing.Count >= cap;

    /// <summary>Scores and tests every row anew.</summary>
    public void Update(SwapSet solution)
    {
        var rows = Rows;
        var byResult = rows.Zip(solution.Gains.State.Gains(rows), (row, gain) => (Row: row, Gain: gain))
            .ToLookup(waiting => solution.WouldTake(waiting.Row, waiting.Gain));
        passing = new(byResult[true]);
        failing = new(byResult[false]);
    }

    public void Add(int row, SwapSet solution)
    {
        var gain = solution.Gains.Of(row);
        var urn = solution.WouldTake(row, gain) ? passing : failing;
        urn.Add(row, gain);
    }

    public (int Row, double Gain) Draw(SeededRandom random) => (failing.Count > 0 ? failing : passing).Draw(random);
}
