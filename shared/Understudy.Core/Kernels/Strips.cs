using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>
/// A row's similarities to those strips of the reference in which it has a link: a similarity above its floor. Where
/// like reference rows lie together, these strips are few and well filled.
/// </summary>
/// <param name="Starts">Each strip's first reference row.</param>
/// <param name="Work">In links.</param>
internal sealed record Strips(int[] Starts, Vector512<float>[] Similarities, int Work)
{
    /// <summary>Reference rows in a strip.</summary>
    public const int Width = 16;
}

/// <summary>Gathers the <see cref="Strips"/> of one row after another, in scratch memory.</summary>
/// <param name="floors">Padded to whole panels.</param>
internal sealed class StripBuffer(float[] floors) : IDisposable
{
    /// <summary>A strip with fewer links takes as long as one with so many.</summary>
    private const int LeastLinks = 4;

    private readonly int[] starts = ArrayPool<int>.Shared.Rent(floors.Length / Strips.Width);
    private readonly Vector512<float>[] kept = ArrayPool<Vector512<float>>.Shared.Rent(floors.Length / Strips.Width);
    private int count;
    private int links;

    public ReadOnlySpan<int> Starts => starts.AsSpan(0, count);

    public ReadOnlySpan<Vector512<float>> Similarities => kept.AsSpan(0, count);

    public void Clear()
    {
        count = 0;
        links = 0;
    }

    /// <param name="similarities">To whole panels of reference rows, from <paramref name="first"/> on.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> similarities, int first)
    {
        var offers = MemoryMarshal.Cast<float, Vector512<float>>(similarities);
        var least = MemoryMarshal.Cast<float, Vector512<float>>(floors.AsSpan(first))[..offers.Length];
        for (var strip = 0; strip < offers.Length; strip++)
        {
            if (
                Vector512.GreaterThan(offers[strip], least[strip]).ExtractMostSignificantBits() is not 0 and var passing
            )
            {
                starts[count] = first + (strip * Strips.Width);
                kept[count++] = offers[strip];
                links += BitOperations.PopCount(passing);
            }
        }
    }

    public Strips Copy() => new(Starts.ToArray(), Similarities.ToArray(), Math.Max(links, LeastLinks * count));

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(starts);
        ArrayPool<Vector512<float>>.Shared.Return(kept);
    }
}
