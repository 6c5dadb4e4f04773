using System.Numerics;
using System.Runtime.CompilerServices;

namespace Understudy.Kernels;

/// <inheritdoc/>
internal sealed unsafe class VectorTiles<TLanes, TVector> : Tiles
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // Compiled once and fully, for this processor: neither ready-to-run nor first-tier code keeps a tile in registers.
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(Hot)]
    public override void Similarities(
        Form form,
        float* tile,
        float* panels,
        int dimensions,
        int count,
        float* into,
        int stride
    )
    {
        if (form == Form.Distance)
        {
            for (var at = 0; at < count; at += 2 * TLanes.Count)
            {
                Distances(tile, PanelAt(panels, at, dimensions), dimensions, into + at, stride);
            }
            return;
        }

        for (var at = 0; at < count; at += TLanes.Count * (TLanes.Roomy ? 4 : 2))
        {
            Dots(tile, PanelAt(panels, at, dimensions), dimensions, into + at, stride, form == Form.DotSquared);
        }

        if (form == Form.Tanimoto)
        {
            ShareOfUnion(tile, panels, dimensions, count, into, stride);
        }
    }

    [MethodImpl(Hot)]
    public override float Excess(float* similarities, float* best, int count)
    {
        TVector zero = default,
            a = zero,
            b = zero,
            c = zero,
            d = zero;
        var floor = (TVector*)best;
        for (
            TVector* at = (TVector*)similarities, end = (TVector*)(similarities + count);
            at < end;
            at += 4, floor += 4
        )
        {
            a = TLanes.Add(a, TLanes.Max(TLanes.Subtract(at[0], floor[0]), zero));
            b = TLanes.Add(b, TLanes.Max(TLanes.Subtract(at[1], floor[1]), zero));
            c = TLanes.Add(c, TLanes.Max(TLanes.Subtract(at[2], floor[2]), zero));
            d = TLanes.Add(d, TLanes.Max(TLanes.Subtract(at[3], floor[3]), zero));
        }

        return TLanes.Sum(TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d)));
    }

    [MethodImpl(Hot)]
    public override float Excess(float* similarities, float* best, int count, ref byte spent)
    {
        TVector zero = default,
            a = zero,
            b = zero,
            c = zero,
            d = zero;
        var known = (int)spent;
        for (var open = ~known & ((1 << (count / Panel)) - 1); open != 0; open &= open - 1)
        {
            var panel = BitOperations.TrailingZeroCount(open);
            var at = (TVector*)(similarities + (panel * Panel));
            var floor = (TVector*)(best + (panel * Panel));
            var most = zero;
            for (var end = at + (Panel / TLanes.Count); at < end; at += 4, floor += 4)
            {
                var toA = TLanes.Max(TLanes.Subtract(at[0], floor[0]), zero);
                var toB = TLanes.Max(TLanes.Subtract(at[1], floor[1]), zero);
                var toC = TLanes.Max(TLanes.Subtract(at[2], floor[2]), zero);
                var toD = TLanes.Max(TLanes.Subtract(at[3], floor[3]), zero);
                a = TLanes.Add(a, toA);
                b = TLanes.Add(b, toB);
                c = TLanes.Add(c, toC);
                d = TLanes.Add(d, toD);
                most = TLanes.Max(most, TLanes.Max(TLanes.Max(toA, toB), TLanes.Max(toC, toD)));
            }

            known |= Unsafe.BitCast<bool, byte>(TLanes.IsZero(most)) << panel;
        }

        spent = (byte)known;
        return TLanes.Sum(TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d)));
    }

    /// <summary>Six rows by four vectors, or two where registers are few, with every sum in a register.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Dots(float* tile, float* panel, int dimensions, float* into, int stride, bool square)
    {
        TVector a0 = TLanes.Broadcast(tile[0]),
            a1 = a0,
            a2 = a0,
            a3 = a0;
        TVector b0 = TLanes.Broadcast(tile[1]),
            b1 = b0,
            b2 = b0,
            b3 = b0;
        TVector c0 = TLanes.Broadcast(tile[2]),
            c1 = c0,
            c2 = c0,
            c3 = c0;
        TVector d0 = TLanes.Broadcast(tile[3]),
            d1 = d0,
            d2 = d0,
            d3 = d0;
        TVector e0 = TLanes.Broadcast(tile[4]),
            e1 = e0,
            e2 = e0,
            e3 = e0;
        TVector f0 = TLanes.Broadcast(tile[5]),
            f1 = f0,
            f2 = f0,
            f3 = f0;
        for (float* s = tile + Height, end = s + (dimensions * Height); s < end; s += Height, panel += Panel)
        {
            var r = (TVector*)panel;
            TVector r0 = r[0],
                r1 = r[1],
                r2 = TLanes.Roomy ? r[2] : default,
                r3 = TLanes.Roomy ? r[3] : default;
            Accumulate(s[0], r0, r1, r2, r3, ref a0, ref a1, ref a2, ref a3);
            Accumulate(s[1], r0, r1, r2, r3, ref b0, ref b1, ref b2, ref b3);
            Accumulate(s[2], r0, r1, r2, r3, ref c0, ref c1, ref c2, ref c3);
            Accumulate(s[3], r0, r1, r2, r3, ref d0, ref d1, ref d2, ref d3);
            Accumulate(s[4], r0, r1, r2, r3, ref e0, ref e1, ref e2, ref e3);
            Accumulate(s[5], r0, r1, r2, r3, ref f0, ref f1, ref f2, ref f3);
        }

        Store(a0, a1, a2, a3, (TVector*)into, square);
        Store(b0, b1, b2, b3, (TVector*)(into + stride), square);
        Store(c0, c1, c2, c3, (TVector*)(into + (2 * stride)), square);
        Store(d0, d1, d2, d3, (TVector*)(into + (3 * stride)), square);
        Store(e0, e1, e2, e3, (TVector*)(into + (4 * stride)), square);
        Store(f0, f1, f2, f3, (TVector*)(into + (5 * stride)), square);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        float value,
        TVector r0,
        TVector r1,
        TVector r2,
        TVector r3,
        ref TVector sum0,
        ref TVector sum1,
        ref TVector sum2,
        ref TVector sum3
    )
    {
        var s = TLanes.Broadcast(value);
        sum0 = TLanes.MultiplyAdd(s, r0, sum0);
        sum1 = TLanes.MultiplyAdd(s, r1, sum1);
        if (TLanes.Roomy)
        {
            sum2 = TLanes.MultiplyAdd(s, r2, sum2);
            sum3 = TLanes.MultiplyAdd(s, r3, sum3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(TVector sum0, TVector sum1, TVector sum2, TVector sum3, TVector* into, bool square)
    {
        into[0] = square ? TLanes.MultiplyAdd(sum0, sum0, default) : sum0;
        into[1] = square ? TLanes.MultiplyAdd(sum1, sum1, default) : sum1;
        if (TLanes.Roomy)
        {
            into[2] = square ? TLanes.MultiplyAdd(sum2, sum2, default) : sum2;
            into[3] = square ? TLanes.MultiplyAdd(sum3, sum3, default) : sum3;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* PanelAt(float* panels, int reference, int dimensions) =>
        panels + ((long)(reference / Panel) * Panel * dimensions) + (reference % Panel);

    /// <summary>Six rows by two vectors.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Distances(float* tile, float* panel, int dimensions, float* into, int stride)
    {
        TVector a0 = default,
            a1 = default,
            b0 = default,
            b1 = default,
            c0 = default,
            c1 = default;
        TVector d0 = default,
            d1 = default,
            e0 = default,
            e1 = default,
            f0 = default,
            f1 = default;
        for (float* s = tile + Height, end = tile + (dimensions * Height); s < end; s += Height, panel += Panel)
        {
            TVector r0 = ((TVector*)panel)[0],
                r1 = ((TVector*)panel)[1];
            AddSquares(s[0], r0, r1, ref a0, ref a1);
            AddSquares(s[1], r0, r1, ref b0, ref b1);
            AddSquares(s[2], r0, r1, ref c0, ref c1);
            AddSquares(s[3], r0, r1, ref d0, ref d1);
            AddSquares(s[4], r0, r1, ref e0, ref e1);
            AddSquares(s[5], r0, r1, ref f0, ref f1);
        }

        var baselines = (TVector*)panel;
        StoreRoots(a0, a1, baselines, (TVector*)into);
        StoreRoots(b0, b1, baselines, (TVector*)(into + stride));
        StoreRoots(c0, c1, baselines, (TVector*)(into + (2 * stride)));
        StoreRoots(d0, d1, baselines, (TVector*)(into + (3 * stride)));
        StoreRoots(e0, e1, baselines, (TVector*)(into + (4 * stride)));
        StoreRoots(f0, f1, baselines, (TVector*)(into + (5 * stride)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSquares(float value, TVector r0, TVector r1, ref TVector sum0, ref TVector sum1)
    {
        var s = TLanes.Broadcast(value);
        var difference = TLanes.Subtract(r0, s);
        sum0 = TLanes.MultiplyAdd(difference, difference, sum0);
        difference = TLanes.Subtract(r1, s);
        sum1 = TLanes.MultiplyAdd(difference, difference, sum1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRoots(TVector sum0, TVector sum1, TVector* baselines, TVector* into)
    {
        into[0] = TLanes.Subtract(baselines[0], TLanes.Sqrt(sum0));
        into[1] = TLanes.Subtract(baselines[1], TLanes.Sqrt(sum1));
    }

    /// <summary>Turns |s| + r·s into Tanimoto's ratio. Two empty sets have 0.</summary>
    [MethodImpl(Hot)]
    private static void ShareOfUnion(float* tile, float* panels, int dimensions, int count, float* into, int stride)
    {
        for (var row = 0; row < Height; row++, into += stride)
        {
            var own = new Vector<float>(tile[row]);
            for (var at = 0; at < count; at += Vector<float>.Count)
            {
                var theirs = Vector.Load(PanelAt(panels, at, dimensions) + ((dimensions - 1) * Panel));
                var shared = Vector.Load(into + at) - own;
                (shared / Vector.MaxNative(own + theirs - shared, Vector<float>.One)).Store(into + at);
            }
        }
    }
}
