using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Benchmarks;

/// <summary>The gain kernel beside the same number of multiply-adds on registers alone, both on all cores.</summary>
[InProcess]
public class KernelBenchmarks
{
    private const int Reference = 8000;
    private const int Accumulators = 12;

    private GainState state = null!;
    private int[] rows = [];

    [Params(64, 768)]
    public int Dimensions { get; set; }

    internal int Rows => rows.Length;

    internal double Flops => 2.0 * rows.Length * Reference * Dimensions;

    [GlobalSetup]
    public void Prepare()
    {
        rows = [.. Enumerable.Range(0, Math.Max(Reference, 2_000_000 / Dimensions))];
        var numbers = new DenseColumn<float>(
            [.. Synthetic.Rows(rows.Length, Dimensions).SelectMany(row => row)],
            Dimensions
        );
        var block = new RowBlock(Texts.Of(rows.Select(row => $"{row}")), [numbers], []);
        var recipe = new Recipe
        {
            Objective = new("facility-location") { Columns = ["x"], Metric = Metric.Euclidean },
            Reference = Reference,
        };
        state = Engine.Fit([block], recipe).Model.Objective.Over(block).Start([0, 1, 2]);
    }

    [Benchmark(Baseline = true)]
    public float MultiplyAdds()
    {
        var sums = new float[8 * Environment.ProcessorCount];
        var share = (long)(Flops / 2 / sums.Length);
        Threads.For(sums.Length, i => sums[i] =
                Vector512.IsHardwareAccelerated ? Spin<Lanes512, Vector512<float>>(share)
                : Vector256.IsHardwareAccelerated ? Spin<Lanes256, Vector256<float>>(share)
                : Spin<Lanes128, Vector128<float>>(share));
        return sums.Sum();
    }

    [Benchmark]
    public double Gains() => state.Gains(rows)[^1];

    /// <summary>Enough independent sums to hide the latency of every multiply-add unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Spin<TLanes, TVector>(long multiplyAdds)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        TVector x = TLanes.Broadcast(1f / multiplyAdds),
            y = TLanes.Broadcast(0.5f);
        TVector a = TLanes.Broadcast(1),
            b = TLanes.Broadcast(2),
            c = TLanes.Broadcast(3),
            d = TLanes.Broadcast(4);
        TVector e = TLanes.Broadcast(5),
            f = TLanes.Broadcast(6),
            g = TLanes.Broadcast(7),
            h = TLanes.Broadcast(8);
        TVector i = TLanes.Broadcast(9),
            j = TLanes.Broadcast(10),
            k = TLanes.Broadcast(11),
            l = TLanes.Broadcast(12);
        for (var left = multiplyAdds / Accumulators / TLanes.Count; left > 0; left--)
        {
            a = TLanes.MultiplyAdd(x, y, a);
            b = TLanes.MultiplyAdd(x, y, b);
            c = TLanes.MultiplyAdd(x, y, c);
            d = TLanes.MultiplyAdd(x, y, d);
            e = TLanes.MultiplyAdd(x, y, e);
            f = TLanes.MultiplyAdd(x, y, f);
            g = TLanes.MultiplyAdd(x, y, g);
            h = TLanes.MultiplyAdd(x, y, h);
            i = TLanes.MultiplyAdd(x, y, i);
            j = TLanes.MultiplyAdd(x, y, j);
            k = TLanes.MultiplyAdd(x, y, k);
            l = TLanes.MultiplyAdd(x, y, l);
        }

        var first = TLanes.Add(TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d)), TLanes.Add(e, f));
        var second = TLanes.Add(TLanes.Add(TLanes.Add(g, h), TLanes.Add(i, j)), TLanes.Add(k, l));
        return TLanes.Sum(TLanes.Add(first, second));
    }
}
