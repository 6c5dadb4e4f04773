using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>The links of some rows under facility location.</summary>
/// <param name="Rows">By row number; null for the rows that it was not made for.</param>
internal sealed record FacilityGraph(Strips?[] Rows, int Clients, float[] Floors, double Scale, double Offset)
    : ServiceGraph(Clients, Floors, Scale, Offset)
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
