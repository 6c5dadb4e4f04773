using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>
/// Schubert and Rousseeuw's FasterPAM: with each client's two best picks known, one pass over a row's similarities
/// prices its swap with every pick. It works on a strip of clients at a time, which has few best picks. Its sums are in
/// double precision, since a floor can dwarf what tells two swaps apart.
/// </summary>
internal sealed class SwapTable
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly float[] best;
    private readonly float[] second;
    private readonly int[] slots;
    private readonly double scale;

    /// <summary>By slot, with one more place for the clients that no pick serves.</summary>
    private readonly double[] losses;

    /// <param name="nearest">The table takes it over.</param>
    [MethodImpl(Hot)]
    public SwapTable(NearestPicks nearest, int slotCount, double scale)
    {
        best = nearest.Best;
        second = nearest.Second;
        slots = nearest.Slots;
        this.scale = scale;
        losses = new double[slotCount + 1];
        for (var first = 0; first < best.Length; first += Strips.Width)
        {
            Account(first, sign: 1);
        }
    }

    /// <summary>Of each client's best similarity.</summary>
    public double Total { get; private set; }

    public float[] Second => second;

    /// <summary>The length of the scratch memory that pricing needs.</summary>
    public int Places => losses.Length;

    /// <summary>Whether one of the first so many clients has no pick above its floor.</summary>
    public bool HasUnserved(int clients) => slots.AsSpan(0, clients).Contains(losses.Length - 1);

    public double Loss(int slot) => scale * losses[slot];

    /// <param name="starts">Of a row's strips: at least those in which it passes a <see cref="Second"/>.</param>
    /// <param name="swaps">Has <see cref="Places"/> or more.</param>
    [MethodImpl(Hot)]
    public void Price(ReadOnlySpan<int> starts, ReadOnlySpan<Vector512<float>> similarities, double[] swaps)
    {
        Array.Clear(swaps, 0, Places);
        var gains = Vector512<double>.Zero;
        for (var strip = 0; strip < starts.Length; strip++)
        {
            Price(similarities[strip], starts[strip], ref gains, swaps);
        }

        Finish(Doubles.Sum(gains), swaps);
    }

    /// <summary>Gives a strip other best picks.</summary>
    [MethodImpl(Hot)]
    public void Replace(int first, in StripService service)
    {
        Account(first, sign: -1);
        service.Best.StoreUnsafe(ref best[first]);
        service.Second.StoreUnsafe(ref second[first]);
        service.Slots.StoreUnsafe(ref slots[first]);
        Account(first, sign: 1);
    }

    [MethodImpl(Inline)]
    private void Price(Vector512<float> offered, int first, ref Vector512<double> gains, double[] regained)
    {
        var runnerUp = Vector512.LoadUnsafe(in second[first]);
        if (Vector512.GreaterThanAny(offered, runnerUp))
        {
            var kept = Vector512.MinNative(offered, Vector512.LoadUnsafe(in best[first]));
            gains += Doubles.Differences(offered, kept);
            AddBySlot(kept, runnerUp, first, regained, sign: 1);
        }
    }

    [MethodImpl(Hot)]
    private void Finish(double gain, double[] swaps)
    {
        var slot = 0;
        for (; slot <= losses.Length - Vector<double>.Count; slot += Vector<double>.Count)
        {
            var change = new Vector<double>(swaps, slot) + new Vector<double>(gain) - new Vector<double>(losses, slot);
            (scale * change).CopyTo(swaps, slot);
        }

        for (; slot < losses.Length; slot++)
        {
            swaps[slot] = scale * (swaps[slot] + gain - losses[slot]);
        }
    }

    [MethodImpl(Inline)]
    private void Account(int first, double sign)
    {
        var served = Vector512.LoadUnsafe(in best[first]);
        var unpadded = served & Vector512.LessThan(served, Vector512.Create(float.PositiveInfinity));
        Total += sign * Doubles.Sum(Doubles.Differences(unpadded, Vector512<float>.Zero));
        AddBySlot(served, Vector512.LoadUnsafe(in second[first]), first, losses, sign);
    }

    /// <summary>Adds each client's max(0, high − low) to the sum of its best pick's slot.</summary>
    [MethodImpl(Inline)]
    private void AddBySlot(Vector512<float> high, Vector512<float> low, int first, double[] sums, double sign)
    {
        var ofStrip = Vector512.LoadUnsafe(in slots[first]);
        var left = Vector512.GreaterThan(high, low).ExtractMostSignificantBits();
        var top = Vector512.MaxNative(high, low);
        while (left != 0)
        {
            var slot = slots[first + BitOperations.TrailingZeroCount(left)];
            var isOfSlot = Vector512.Equals(ofStrip, Vector512.Create(slot)).AsSingle();
            sums[slot] += sign * Doubles.Sum(Doubles.Differences(top & isOfSlot, low & isOfSlot));
            left &= ~isOfSlot.ExtractMostSignificantBits();
        }
    }
}
