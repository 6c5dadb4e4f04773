using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>
/// Small loops over doubles. Unlike TensorPrimitives, they add in an order that does not depend on where an array lies
/// in memory, so that a row's gain is the same in every block.
/// </summary>
internal static class Doubles
{
    /// <summary>Two vectors at a time, since one sum would wait for itself.</summary>
    private const int Step = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = Vectors(left);
        var rights = Vectors(right[..left.Length]);
        Vector512<double> low = default,
            high = default;
        for (var at = 0; at < lefts.Length; at += 2)
        {
            low = Vector512.MultiplyAddEstimate(lefts[at], rights[at], low);
            high = Vector512.MultiplyAddEstimate(lefts[at + 1], rights[at + 1], high);
        }

        var sum = lefts.IsEmpty ? 0 : Sum(low + high);
        for (var i = left.Length & -Step; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SquaredDistance(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = Vectors(left);
        var rights = Vectors(right[..left.Length]);
        Vector512<double> low = default,
            high = default;
        for (var at = 0; at < lefts.Length; at += 2)
        {
            low = AddSquare(lefts[at] - rights[at], low);
            high = AddSquare(lefts[at + 1] - rights[at + 1], high);
        }

        var sum = lefts.IsEmpty ? 0 : Sum(low + high);
        for (var i = left.Length & -Step; i < left.Length; i++)
        {
            sum += (left[i] - right[i]) * (left[i] - right[i]);
        }

        return sum;
    }

    /// <summary>The same, to the last bit, as for the doubles <paramref name="factor"/> × left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SquaredDistance(ReadOnlySpan<float> left, double factor, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<float, Vector512<float>>(left);
        var rights = Vectors(right[..left.Length]);
        Vector512<double> low = default,
            high = default;
        for (var at = 0; at < lefts.Length; at++)
        {
            low = AddSquare((Vector512.WidenLower(lefts[at]) * factor) - rights[2 * at], low);
            high = AddSquare((Vector512.WidenUpper(lefts[at]) * factor) - rights[(2 * at) + 1], high);
        }

        var sum = lefts.IsEmpty ? 0 : Sum(low + high);
        for (var i = left.Length & -Step; i < left.Length; i++)
        {
            sum += ((left[i] * factor) - right[i]) * ((left[i] * factor) - right[i]);
        }

        return sum;
    }

    /// <summary>The library adds the lanes in an order that takes three times the steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> lanes)
    {
        var half = lanes.GetLower() + lanes.GetUpper();
        return Vector128.Sum(half.GetLower() + half.GetUpper());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<float> values)
    {
        var sums = Vector<double>.Zero;
        var i = 0;
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(values[i..]), out var low, out var high);
            sums += low + high;
        }

        var sum = Vector.Sum(sums);
        foreach (var value in values[i..])
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(values[i..]) * factor).CopyTo(values[i..]);
        }

        foreach (ref var value in values[i..])
        {
            value *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> AddSquare(Vector512<double> difference, Vector512<double> sums) =>
        Vector512.MultiplyAddEstimate(difference, difference, sums);

    /// <summary>high − low, exactly, with the lanes added in pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Differences(Vector512<float> high, Vector512<float> low) =>
        Vector512.WidenLower(high)
        - Vector512.WidenLower(low)
        + (Vector512.WidenUpper(high) - Vector512.WidenUpper(low));

    /// <summary>Σ max(0, offered − held), over whole vectors. A held value may be infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Excess(ReadOnlySpan<float> offered, ReadOnlySpan<float> held)
    {
        var offers = MemoryMarshal.Cast<float, Vector512<float>>(offered);
        var bests = MemoryMarshal.Cast<float, Vector512<float>>(held)[..offers.Length];
        var sums = Vector512<double>.Zero;
        for (var at = 0; at < offers.Length; at++)
        {
            sums += Differences(offers[at], Vector512.MinNative(offers[at], bests[at]));
        }

        return Sum(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector512<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector512<double>>(values[..(values.Length & -Step)]);
}
