using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Understudy.Objectives;

/// <summary>
/// A row's similarities to the strips of targets in which it has a link. Like targets lie together
/// (<see cref="ReferenceOrder"/>), so these strips are few and well filled.
/// </summary>
/// <param name="Starts">Each strip's first target.</param>
/// <param name="Work">In links.</param>
internal sealed record Strips(int[] Starts, Vector512<float>[] Similarities, int Work)
{
    /// <summary>Targets in a strip.</summary>
    public const int Width = 16;

    /// <summary>A strip with fewer links takes as long as one with so many.</summary>
    private const int LeastLinks = 4;

    /// <summary>The strips in which a similarity passes its floor. Both are padded to whole panels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Strips Above(ReadOnlySpan<float> similarities, float[] floors)
    {
        var found = ArrayPool<int>.Shared.Rent(similarities.Length / Width);
        var count = 0;
        var links = 0;
        for (var first = 0; first < similarities.Length; first += Width)
        {
            var passing = Vector512
                .GreaterThan(Vector512.LoadUnsafe(in similarities[first]), Vector512.LoadUnsafe(in floors[first]))
                .ExtractMostSignificantBits();
            found[count] = first;
            count += passing == 0 ? 0 : 1;
            links += BitOperations.PopCount(passing);
        }

        var starts = found[..count];
        ArrayPool<int>.Shared.Return(found);
        var kept = GC.AllocateUninitializedArray<Vector512<float>>(count);
        for (var strip = 0; strip < count; strip++)
        {
            kept[strip] = Vector512.LoadUnsafe(in similarities[starts[strip]]);
        }

        return new(starts, kept, Math.Max(links, LeastLinks * count));
    }
}

/// <summary>The links of some rows under facility location.</summary>
/// <param name="Rows">By row number; null for the rows that it was not made for.</param>
internal sealed record FacilityGraph(Strips?[] Rows, int Targets, float[] Floors, double Scale, double Offset)
    : ServiceGraph(Targets, Floors, Scale, Offset)
{
    public Strips this[int row] => Rows[row]!;

    public override int Links(int row) => this[row].Work;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Excess(int row, float[] levels)
    {
        var (starts, similarities, _) = this[row];
        var sums = Vector512<float>.Zero;
        for (var strip = 0; strip < starts.Length; strip++)
        {
            var excess = similarities[strip] - Vector512.LoadUnsafe(in levels[starts[strip]]);
            sums += Vector512.MaxNative(excess, Vector512<float>.Zero);
        }

        return Vector512.Sum(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Raise(int row, float[] levels)
    {
        var (starts, similarities, _) = this[row];
        for (var strip = 0; strip < starts.Length; strip++)
        {
            ref var level = ref levels[starts[strip]];
            Vector512.MaxNative(similarities[strip], Vector512.LoadUnsafe(in level)).StoreUnsafe(ref level);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CountAbove(int row, float[] levels, float[] counts)
    {
        var (starts, similarities, _) = this[row];
        for (var strip = 0; strip < starts.Length; strip++)
        {
            var isAbove = Vector512.GreaterThan(similarities[strip], Vector512.LoadUnsafe(in levels[starts[strip]]));
            ref var count = ref counts[starts[strip]];
            (Vector512.LoadUnsafe(in count) + (isAbove & Vector512<float>.One)).StoreUnsafe(ref count);
        }
    }
}
