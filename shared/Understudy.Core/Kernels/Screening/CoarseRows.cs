using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>Rows rounded for <see cref="CoarsePanels"/>: each is a header, and then its numbers in pairs.</summary>
/// <param name="panelError">The length of the worst rounding error in the panels.</param>
internal sealed class CoarseRows(int count, int dimensions, double panelError) : IDisposable
{
    /// <summary>The words of the header: the row's offset, what 1 stands for, and what rounding can cost.</summary>
    public const int Offset = 0;
    public const int Scale = 1;
    public const int Allowance = 2;
    public const int Header = 3;

    /// <summary>Every row is scaled to this length, so no number overflows 16 bits and no sum 32.</summary>
    private const double Length = 32_000;

    /// <summary>Shorter rows are rounded as if they had this length, which keeps their scales normal numbers.</summary>
    private const double Shortest = 1e-12;

    public int Stride { get; } = Header + PairsOf(dimensions);

    public int[] Words { get; } = ArrayPool<int>.Shared.Rent(count * (Header + PairsOf(dimensions)));

    public static int PairsOf(int dimensions) => (dimensions + 1) / 2;

    /// <summary>Twice the relative error that a dot product in single precision can have.</summary>
    public static double DriftOf(int dimensions) => (dimensions + 8.0) / (1 << 23);

    /// <summary>About the allowance, as a share of ‖r‖‖s‖. A rounding's mean square is 1/12.</summary>
    public static double UsualError(int dimensions) =>
        (2 * Math.Sqrt(dimensions / 12.0) / Length) + DriftOf(dimensions);

    /// <summary>Writes a point as pairs of whole numbers. Returns what 1 stands for, and the error's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Scale, double Error) Round(ReadOnlySpan<double> point, Span<int> pairs)
    {
        var scale = (float)(Math.Max(Math.Sqrt(Doubles.Dot(point, point)), Shortest) / Length);
        var factor = 1.0 / scale;
        pairs[PairsOf(point.Length) - 1] = 0;
        var numbers = MemoryMarshal.Cast<int, short>(pairs);
        var squares = Vector512<double>.Zero;
        var i = 0;
        for (; i <= point.Length - Vector512<double>.Count; i += Vector512<double>.Count)
        {
            var scaled = Vector512.LoadUnsafe(in point[i]) * factor;
            var whole = Vector512.Round(scaled);
            squares += (scaled - whole) * (scaled - whole);
            var words = Vector256.ConvertToInt32Native(Vector256.Narrow(whole.GetLower(), whole.GetUpper()));
            Vector128.Narrow(words.GetLower(), words.GetUpper()).CopyTo(numbers[i..]);
        }

        var squared = Vector512.Sum(squares);
        for (; i < point.Length; i++)
        {
            var scaled = point[i] * factor;
            numbers[i] = (short)Math.Round(scaled);
            squared += (scaled - numbers[i]) * (scaled - numbers[i]);
        }

        return (scale, Math.Sqrt(squared));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int place, double offset, ReadOnlySpan<double> point)
    {
        var row = Words.AsSpan(place * Stride, Stride);
        var (scale, error) = Round(point, row[Header..]);
        var drift = DriftOf(dimensions);
        var allowance = ((error + panelError) * Length) + (error * panelError) + (drift * Length * Length);
        row[Offset] = BitConverter.SingleToInt32Bits((float)(offset + (drift * Math.Abs(offset))));
        row[Scale] = BitConverter.SingleToInt32Bits(scale);
        row[Allowance] = (int)Math.Ceiling(allowance);
    }

    public void Dispose() => ArrayPool<int>.Shared.Return(Words);
}
