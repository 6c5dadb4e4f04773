using System.Numerics;
using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>Rows to be drawn with a chance in proportion to 1/gain. Rows without gain go first.</summary>
internal sealed class InverseGainUrn
{
    private readonly List<(int Row, double Gain)> held;

    // A tree of sums of 1/gain: node i is the sum of 2i and 2i + 1, and the second half holds the rows. Each sum is
    // made anew from its two parts, so that rounding does not depend on the past.
    private double[] sums = [];

    public InverseGainUrn(IEnumerable<(int Row, double Gain)> rows)
    {
        held = [.. rows];
        Rebuild();
    }

    public IEnumerable<int> Rows => held.Select(entry => entry.Row);

    public int Count => held.Count;

    private int Leaves => sums.Length / 2;

    public void Add(int row, double gain)
    {
        held.Add((row, gain));
        if (held.Count > Leaves)
        {
            Rebuild();
        }

        Refresh(held.Count - 1);
    }

    public (int Row, double Gain) Draw(SeededRandom random)
    {
        var node = 1;
        var rest = random.NextDouble() * sums[1];
        while (node < Leaves)
        {
            var left = sums[2 * node];
            var right = sums[(2 * node) + 1];
            (node, rest) =
                double.IsInfinity(left) || right == 0 || rest < left ? (2 * node, rest) : ((2 * node) + 1, rest - left);
        }

        var at = node - Leaves;
        var drawn = held[at];
        held[at] = held[^1];
        held.RemoveAt(held.Count - 1);
        Refresh(at);
        Refresh(held.Count);
        return drawn;
    }

    private double Chance(int at) =>
        at >= held.Count ? 0
        : held[at].Gain > 0 ? 1 / held[at].Gain
        : double.PositiveInfinity;

    private void Refresh(int at)
    {
        sums[Leaves + at] = Chance(at);
        for (var node = (Leaves + at) / 2; node > 0; node /= 2)
        {
            sums[node] = sums[2 * node] + sums[(2 * node) + 1];
        }
    }

    private void Rebuild()
    {
        sums = new double[2 * BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, held.Count))];
        for (var node = sums.Length - 1; node > 0; node--)
        {
            sums[node] = node >= Leaves ? Chance(node - Leaves) : sums[2 * node] + sums[(2 * node) + 1];
        }
    }
}
