using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>Floats that never move and start on a cache line, so that no vector load straddles two.</summary>
internal sealed unsafe class AlignedFloats
{
    private readonly float[] storage;
    private readonly int offset;

    public AlignedFloats(int length)
    {
        storage = LargeArrays.Pinned<float>(length + 16);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & 63) / sizeof(float);
        Length = length;
    }

    public int Length { get; }

    public Span<float> Span => storage.AsSpan(offset, Length);
}
