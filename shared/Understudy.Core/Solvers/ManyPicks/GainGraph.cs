using System.Runtime.CompilerServices;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Facility location over the picks so far, as a sparse graph. A candidate is linked to the reference rows that it is
/// nearer to than their pick is; no other row can gain by it, now or later. Gains are shares of the total shortfall.
/// </summary>
internal sealed class GainGraph : Oracle
{
    private readonly ReferenceSample sample;
    private readonly int[] starts;
    private readonly Link[] links;

    public GainGraph(ReferenceSample sample, Fan[] fans)
    {
        this.sample = sample;
        starts = new int[sample.Shortfalls.Length + 1];
        links = LargeArrays.Uninitialized<Link>(fans.Sum(fan => fan.Links.Length));
        FileByCandidate(fans);
    }

    public override long Cost => 20 + (4L * links.Length / starts.Length);

    public override GainState Start() => new State(this, new float[sample.Shortfalls.Length]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FileByCandidate(Fan[] fans)
    {
        foreach (var fan in fans)
        {
            foreach (var link in fan.Links)
            {
                starts[link.Row]++;
            }
        }

        // Each start begins as its row's end, and falls into place as the links are filed.
        for (var row = 1; row < starts.Length; row++)
        {
            starts[row] += starts[row - 1];
        }

        foreach (var fan in fans)
        {
            var at = 0;
            for (var i = 0; i < fan.References.Length; i++)
            {
                for (; at < fan.Ends[i]; at++)
                {
                    links[--starts[fan.Links[at].Row]] = fan.Links[at] with { Row = fan.References[i] };
                }
            }
        }
    }

    private ReadOnlySpan<Link> LinksOf(int candidate) => links.AsSpan(starts[candidate]..starts[candidate + 1]);

    /// <param name="Row">The row at the other end.</param>
    /// <param name="Rise">What the reference row, and the rows that it stands for, gain by the candidate.</param>
    internal readonly record struct Link(int Row, float Rise);

    /// <summary>The links of some reference rows, one row's after the other's.</summary>
    internal sealed record Fan(int[] References, int[] Ends, Link[] Links);

    private sealed class State(GainGraph graph, float[] risen) : GainState
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                // A row serves itself for one row only, sampled or not: counted for more, it would win by being drawn.
                var row = rows[i];
                var gain = double.MaxNative(graph.sample.Shortfalls[row] - (graph.sample.Chance(row) * risen[row]), 0);
                foreach (var link in graph.LinksOf(row))
                {
                    gain += float.MaxNative(link.Rise - risen[link.Row], 0);
                }

                gains[i] = gain;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Add(int row)
        {
            Value += Gain(row);
            risen[row] = float.MaxValue;
            foreach (var link in graph.LinksOf(row))
            {
                risen[link.Row] = float.MaxNative(link.Rise, risen[link.Row]);
            }
        }

        public override GainState Clone() => new State(graph, [.. risen]) { Value = Value };
    }
}
