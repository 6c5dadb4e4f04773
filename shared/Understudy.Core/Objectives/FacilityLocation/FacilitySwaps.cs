using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>
/// Schubert and Rousseeuw's FasterPAM: with each target's two best picks known, one pass over a row's similarities
/// prices its swap with every pick.
/// </summary>
internal sealed class FacilitySwaps(
    FacilityOracle oracle,
    SimilarityRows source,
    float[] floors,
    double offset,
    int[] picks
) : SwapState(picks)
{
    private Service? known;

    public override double Merit => Current.Merit;

    public override long PriceCost =>
        source.Cost + (floors.Length / 8) + (16L * floors.Length / Math.Max(2, Picks.Length)) + Picks.Length;

    public override long PutCost => (Picks.Length * (source.Cost + (floors.Length / 4))) + (10L * floors.Length);

    /// <summary>Made anew after a change, when it is next needed.</summary>
    private Service Current => known ??= new(new(source, Picks, floors), oracle.Targets, Picks.Length, offset);

    public override double Loss(int slot) => oracle.Targets.Scale * Current.Losses[slot];

    public override void Price(int row, Span<double> swaps)
    {
        var found = new double[Picks.Length + 1];
        source.Read([row], (similarities, _) => Current.Price(similarities, found));
        found.AsSpan(0, Picks.Length).CopyTo(swaps);
    }

    public override void PriceAll(int[] rows, ReadOnlySpanAction<double, int> take)
    {
        var service = Current;
        source.ReadAll(rows, (similarities, place) =>
        {
            var found = ArrayPool<double>.Shared.Rent(Picks.Length + 1);
            service.Price(similarities, found);
            take(found.AsSpan(0, Picks.Length), place);
            ArrayPool<double>.Shared.Return(found);
        });
    }

    public override Func<SwapState> Narrowed(int[] rows)
    {
        int[] start = [.. Picks];
        var graph = oracle.Graph(rows, start);
        return () => new GraphSwaps(graph, start, graph.MeanLinks(rows));
    }

    protected override void Change(int slot, int leaving) => known = null;

    private sealed class Service
    {
        private readonly NearestPicks nearest;
        private readonly double scale;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Service(NearestPicks nearest, Targets targets, int slots, double offset)
        {
            this.nearest = nearest;
            scale = targets.Scale;
            Losses = new double[slots + 1];
            var total = 0.0;
            for (int target = 0, count = targets.Count; target < count; target++)
            {
                total += nearest.Best[target];
                Losses[nearest.Slots[target]] += (double)nearest.Best[target] - nearest.Second[target];
            }

            Merit = offset + (scale * total);
        }

        public double Merit { get; }

        public double[] Losses { get; }

        /// <param name="swaps">With one place more than there are slots, for the targets that no pick serves.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Price(ReadOnlySpan<float> similarities, double[] swaps)
        {
            var best = nearest.Best;
            var second = nearest.Second;
            var slots = nearest.Slots;
            Array.Clear(swaps, 0, Losses.Length);
            var gain = 0.0;
            for (var first = 0; first < similarities.Length; first += Vector512<float>.Count)
            {
                var offered = Vector512.LoadUnsafe(in similarities[first]);
                var passing = Vector512
                    .GreaterThan(offered, Vector512.LoadUnsafe(in second[first]))
                    .ExtractMostSignificantBits();
                for (; passing != 0; passing &= passing - 1)
                {
                    var target = first + BitOperations.TrailingZeroCount(passing);
                    double kept = float.MinNative(similarities[target], best[target]);
                    gain += similarities[target] - kept;
                    swaps[slots[target]] += kept - second[target];
                }
            }

            for (var slot = 0; slot < Losses.Length; slot++)
            {
                swaps[slot] = scale * (swaps[slot] + gain - Losses[slot]);
            }
        }
    }
}
