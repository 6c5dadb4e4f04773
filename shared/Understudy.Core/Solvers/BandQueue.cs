using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// The queue for many picks, where a step must not look at every row. Rows wait unsorted in narrow bands of their last
/// gain. The top band is scored in one call, and only the few rows that stay in it are kept in order.
/// </summary>
internal sealed class BandQueue : IGainQueue
{
    /// <summary>
    /// A band is at most 1/256 of its gains wide. Its lowest rows are scored a little early, and that much is wasted.
    /// </summary>
    private const int BandBits = 8;

    private const int MantissaBits = 52;

    /// <summary>The cycles that filing a row takes, beside its gain.</summary>
    private const int FilingCost = 150;

    private readonly Instance instance;
    private readonly GainState state;
    private readonly FeasibleSet set;
    private readonly double[] bounds;
    private readonly Dictionary<int, List<int>> bands = [];
    private readonly PriorityQueue<int, int> bandsFromTop = new();

    /// <summary>The rows of the top band, each with the number of picks that there were when it was scored.</summary>
    private readonly PriorityQueue<int, Rank> front = new();

    private readonly List<int> batch = [];
    private int frontBand = int.MaxValue;

    /// <param name="bounds">For each of the instance's rows, a bound on its gain; −∞ leaves it out.</param>
    public BandQueue(Instance instance, GainState state, FeasibleSet set, double[] bounds)
    {
        this.instance = instance;
        this.state = state;
        this.set = set;
        this.bounds = bounds;
        for (var place = 0; place < bounds.Length; place++)
        {
            File(place);
        }
    }

    public long Work { get; private set; }

    /// <summary>No lower gain belongs to the top band.</summary>
    private double FrontFloor =>
        frontBand < 0
            ? double.NegativeInfinity
            : BitConverter.Int64BitsToDouble((long)frontBand << (MantissaBits - BandBits));

    public double[] Bounds() => [.. bounds];

    public void Remove(int row)
    {
        if (Array.BinarySearch(instance.Rows, row) is >= 0 and var place)
        {
            bounds[place] = double.NegativeInfinity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Row, double Gain)? Best()
    {
        for (var scored = 0; ; scored += batch.Count)
        {
            // Calls grow with the work done, so that a long step is threaded and a short one wastes little.
            var most = instance.Objective.Tile * (1 + (scored / 4 / instance.Objective.Tile));
            batch.Clear();
            while (batch.Count < most && front.TryPeek(out var scoredAt, out var top) && scoredAt != set.Rows.Count)
            {
                batch.Add(top.Place);
                front.Dequeue();
            }

            if (batch.Count > 0)
            {
                Score(batch);
            }
            else if (front.TryPeek(out _, out var best))
            {
                return (instance.Rows[best.Place], best.Gain);
            }
            else if (bandsFromTop.TryDequeue(out frontBand, out _) && bands.Remove(frontBand, out var band))
            {
                Score(band);
            }
            else
            {
                return null;
            }
        }
    }

    /// <summary>The leading bits of a double, which rise with it once those of negative ones are turned over.</summary>
    private static int BandOf(double gain)
    {
        var bits = BitConverter.DoubleToInt64Bits(gain + 0.0);
        return (int)((bits < 0 ? bits ^ long.MaxValue : bits) >> (MantissaBits - BandBits));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(List<int> places)
    {
        using var rows = new Rented<int>(places.Count);
        using var gains = new Rented<double>(places.Count);
        var count = 0;
        var fitting = CollectionsMarshal.AsSpan(places);
        foreach (var place in fitting)
        {
            if (bounds[place] > double.NegativeInfinity && set.CanAdd(instance.Rows[place]))
            {
                rows.Span[count] = instance.Rows[place];
                fitting[count++] = place;
            }
        }

        if (count > 0)
        {
            state.GainsOrBounds(rows.Span[..count], gains.Span[..count], FrontFloor);
            Work += count * (instance.Objective.CostOver(set.Rows.Count) + FilingCost);
        }

        for (var i = 0; i < count; i++)
        {
            // Rounding alone can make a gain rise.
            bounds[fitting[i]] = double.MinNative(gains.Span[i], bounds[fitting[i]]);
            File(fitting[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void File(int place)
    {
        var band = BandOf(bounds[place]);
        if (band == frontBand)
        {
            front.Enqueue(set.Rows.Count, new(bounds[place], place));
            return;
        }

        ref var waiting = ref CollectionsMarshal.GetValueRefOrAddDefault(bands, band, out _);
        if (waiting is null)
        {
            waiting = [];
            bandsFromTop.Enqueue(band, -band);
        }

        waiting.Add(place);
    }

    private readonly record struct Rank(double Gain, int Place) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Gain > other.Gain ? -1
            : Gain < other.Gain ? 1
            : Place - other.Place;
    }
}
