using System.Runtime.CompilerServices;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>A row has a link of 1 to each thing that it covers.</summary>
internal sealed record CoverageGraph(Ragged<int> Covers, int Clients)
    : ServiceGraph(Clients, new float[Clients], Scale: 1, Offset: 0)
{
    public override int Links(int row) => Covers[row].Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Excess(int row, float[] levels)
    {
        var sum = 0f;
        foreach (var thing in Covers[row])
        {
            sum += float.MaxNative(1 - levels[thing], 0);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Raise(int row, float[] levels)
    {
        foreach (var thing in Covers[row])
        {
            levels[thing] = float.MaxNative(1, levels[thing]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CountAbove(int row, float[] levels, float[] counts)
    {
        foreach (var thing in Covers[row])
        {
            counts[thing] += levels[thing] < 1 ? 1 : 0;
        }
    }
}
