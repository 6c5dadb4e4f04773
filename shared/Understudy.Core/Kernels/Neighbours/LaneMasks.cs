using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

internal static class LaneMasks
{
    /// <summary>A bit for each lane in which a comparison held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Vector<int> mask) =>
        Vector<int>.Count == Vector512<int>.Count ? (uint)mask.AsVector512().ExtractMostSignificantBits()
        : Vector<int>.Count == Vector256<int>.Count ? mask.AsVector256().ExtractMostSignificantBits()
        : mask.AsVector128().ExtractMostSignificantBits();
}
