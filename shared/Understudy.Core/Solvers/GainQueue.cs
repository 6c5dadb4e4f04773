using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Constraints;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// The queue for the first picks. It is a flat array and no heap: a step may score most rows again, and scanning
/// bounds a vector at a time costs far less than sifting each of them.
/// </summary>
internal sealed class GainQueue : IGainQueue
{
    private const int SampleSize = 64;
    private const int ManyRows = 32_768;
    private const long WorthSorting = 1000;

    private readonly Instance instance;
    private readonly GainState state;
    private readonly FeasibleSet set;

    /// <summary>Each row's last gain, by its place among the instance's rows.</summary>
    private readonly double[] bounds;

    /// <summary>
    /// As <see cref="bounds"/>, but −∞ for rows that are picked, do not fit, or were scored in this step.
    /// </summary>
    private readonly double[] open;

    private readonly int[] places;
    private readonly int[] rows;
    private readonly double[] gains;
    private readonly double[] sample;
    private (GainState State, double[] Bounds)? anchor;
    private long scoredSinceAnchor;
    private int scored;
    private int best;
    private bool current;

    public GainQueue(Instance instance, GainState state, FeasibleSet set, double[]? known)
    {
        this.instance = instance;
        this.state = state;
        this.set = set;
        var count = instance.Rows.Length;
        bounds = known is null ? new double[count] : [.. known];
        open = new double[count];
        places = new int[count];
        rows = new int[count];
        gains = new double[count];
        sample = new double[Math.Min(SampleSize, count / 32)];
        if (known is null && set.Rows.Count == 0)
        {
            state.Gains(instance.Rows, bounds);
            current = true;
            Work = count * instance.Objective.Cost;
        }
        else if (known is null)
        {
            Array.Fill(bounds, double.MaxValue);
        }

        bounds.CopyTo(open, 0);
        foreach (var row in set.Rows)
        {
            Remove(row);
        }
    }

    public long Work { get; private set; }

    public double[] Bounds() => [.. bounds];

    public void Remove(int row)
    {
        if (Array.BinarySearch(instance.Rows, row) is >= 0 and var place)
        {
            bounds[place] = open[place] = double.NegativeInfinity;
        }
    }

    /// <summary>Rows are tried in slices of falling bounds, each four times the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Row, double Gain)? Best()
    {
        best = -1;
        scored = 0;
        Shrink();
        for (var i = 0; i < sample.Length; i++)
        {
            sample[i] = open[(int)((long)i * open.Length / sample.Length)];
        }

        Array.Sort(sample);
        for (var rank = 1; ; rank *= 4)
        {
            var pivot = Math.Max(rank <= sample.Length ? sample[^rank] : double.MinValue, double.MinValue);
            var slice = Collect(best < 0 ? pivot : Math.Max(pivot, bounds[best]));
            Score(slice, sort: (rank == 1 && open.Length < ManyRows) || instance.Objective.Cost >= WorthSorting);
            if (pivot == double.MinValue || (best >= 0 && bounds[best] >= pivot))
            {
                break;
            }
        }

        foreach (var place in places.AsSpan(0, scored))
        {
            open[place] = bounds[place];
        }

        scoredSinceAnchor += scored;
        if (instance.Objective.Shrinks && (anchor is null || scoredSinceAnchor >= open.Length / 4))
        {
            anchor = (state.Clone(), anchor?.Bounds ?? new double[bounds.Length]);
            scoredSinceAnchor = 0;
            bounds.CopyTo(anchor.Value.Bounds, 0);
        }

        current = false;
        Work += open.Length + 4000;
        return best < 0 ? null : (instance.Rows[best], bounds[best]);
    }

    /// <summary>Lowers every bound by what the objective knows to have been lost since the anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shrink()
    {
        if (anchor is var (then, known) && state.ShrinkageSince(then) is > 0 and < 1 and var factor)
        {
            // The last few rows keep their bounds, which are merely looser.
            for (var place = 0; place <= known.Length - Vector<double>.Count; place += Vector<double>.Count)
            {
                var lowered = Vector.MinNative(
                    new Vector<double>(bounds, place),
                    factor * new Vector<double>(known, place)
                );
                lowered.CopyTo(bounds, place);
                Vector.MinNative(new Vector<double>(open, place), lowered).CopyTo(open, place);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Beats(int place) =>
        best < 0 || bounds[place] > bounds[best] || (bounds[place] == bounds[best] && place < best);

    /// <summary>
    /// Lists the open places whose bounds reach <paramref name="least"/>, after those scored in this step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> Collect(double least)
    {
        var end = scored;
        var floor = Vector256.Create(least);
        var first = 0;
        for (; first <= open.Length - Vector256<double>.Count; first += Vector256<double>.Count)
        {
            var reaching = Vector256
                .GreaterThanOrEqual(Vector256.LoadUnsafe(ref open[first]), floor)
                .ExtractMostSignificantBits();
            for (; reaching != 0; reaching &= reaching - 1)
            {
                places[end++] = first + BitOperations.TrailingZeroCount(reaching);
            }
        }

        for (; first < open.Length; first++)
        {
            if (open[first] >= least)
            {
                places[end++] = first;
            }
        }

        return places.AsSpan(scored..end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(Span<int> slice, bool sort)
    {
        if (sort)
        {
            for (var i = 0; i < slice.Length; i++)
            {
                gains[i] = -bounds[slice[i]];
            }

            gains.AsSpan(0, slice.Length).Sort(slice);
        }

        var tile = instance.Objective.Tile;
        for (var next = 0; next < slice.Length;)
        {
            // Calls grow with the work done, so that a long step is threaded and a short one wastes little.
            var first = scored;
            var most = sort ? tile * (1 + (scored / 4 / tile)) : slice.Length;
            for (; next < slice.Length && scored - first < most; next++)
            {
                var place = slice[next];
                if (Beats(place))
                {
                    open[place] = double.NegativeInfinity;
                    if (set.CanAdd(instance.Rows[place]))
                    {
                        places[scored] = place;
                        rows[scored - first] = instance.Rows[place];
                        scored++;
                    }
                }
            }

            Refresh(places.AsSpan(first..scored));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh(ReadOnlySpan<int> batch)
    {
        if (!current && batch.Length > 0)
        {
            var floor = best < 0 ? double.NegativeInfinity : bounds[best];
            state.GainsOrBounds(rows.AsSpan(0, batch.Length), gains.AsSpan(0, batch.Length), floor);
            Work += batch.Length * (instance.Objective.CostOver(set.Rows.Count) + 150);
        }

        for (var i = 0; i < batch.Length; i++)
        {
            // Rounding alone can make a gain rise.
            bounds[batch[i]] = current ? bounds[batch[i]] : double.MinNative(gains[i], bounds[batch[i]]);
            best = Beats(batch[i]) ? batch[i] : best;
        }
    }
}
