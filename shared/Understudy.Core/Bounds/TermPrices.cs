using System.Runtime.CompilerServices;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>The targets of one term, and their prices as levels of similarity, while they are searched for.</summary>
internal sealed class TermPrices
{
    /// <summary>The share of the last direction that the next keeps, which damps zigzags.</summary>
    private const float Momentum = 0.7f;

    private readonly ServiceOracle oracle;
    private readonly int[] picks;
    private readonly float[] floors;
    private readonly float[] levels;
    private readonly float[] remembered;
    private readonly float[] direction;

    /// <summary>
    /// How far each price can sensibly move: targets differ in demand and in how far they lie from the picks.
    /// </summary>
    private readonly float[] ranges;
    private readonly double scale;
    private readonly double offset;
    private Link[][] links = [];

    public TermPrices(ServiceOracle oracle, double weight, int[] picks)
    {
        this.oracle = oracle;
        this.picks = picks;
        var graph = oracle.Graph(picks, picks);
        scale = weight * graph.Scale;
        offset = weight * graph.Offset;
        floors = graph.Floors;
        levels = [.. floors];
        foreach (var link in picks.SelectMany(graph.LinksOf))
        {
            levels[link.Target] = Math.Max(levels[link.Target], link.Similarity);
        }

        remembered = [.. levels];
        direction = new float[floors.Length];
        ranges = new float[floors.Length];
    }

    public int Targets => floors.Length;

    public Prices Prices => oracle.PricesAt(levels);

    public double Total => offset + (scale * levels.Sum(level => (double)level));

    /// <summary>Turns to these rows, and returns how many links they have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Open(int[] rows)
    {
        links = Array.ConvertAll(rows, oracle.Graph(rows, picks).LinksOf.Invoke);
        foreach (var row in links)
        {
            foreach (var link in row)
            {
                ranges[link.Target] = float.MaxNative(ranges[link.Target], link.Similarity - floors[link.Target]);
            }
        }

        return links.Sum(row => (long)row.Length);
    }

    public void AddGains(double[] gains)
    {
        const int Batch = 256;
        Threads.For((links.Length + Batch - 1) / Batch, batch =>
        {
            for (var place = batch * Batch; place < Math.Min(links.Length, (batch + 1) * Batch); place++)
            {
                gains[place] += scale * Excess(links[place], levels);
            }
        });
    }

    /// <summary>Finds the next direction, and returns how fast the bound falls along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Turn(int[] chosen)
    {
        for (var target = 0; target < direction.Length; target++)
        {
            direction[target] = (Momentum * direction[target]) - 1;
        }

        foreach (var place in chosen)
        {
            foreach (var link in links[place])
            {
                direction[link.Target] += link.Similarity > levels[link.Target] ? 1 : 0;
            }
        }

        var slope = 0.0;
        for (var target = 0; target < direction.Length; target++)
        {
            direction[target] =
                levels[target] <= floors[target] ? float.MaxNative(direction[target], 0) : direction[target];
            slope += ranges[target] * direction[target] * direction[target];
        }

        return scale * slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double length)
    {
        for (var target = 0; target < levels.Length; target++)
        {
            var moved = levels[target] + (float)(length * ranges[target] * direction[target]);
            levels[target] = float.ClampNative(
                moved,
                floors[target],
                float.MaxNative(levels[target], floors[target] + ranges[target])
            );
        }
    }

    public void Remember() => levels.CopyTo(remembered, 0);

    public void Recall() => remembered.CopyTo(levels, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Excess(Link[] links, float[] levels)
    {
        var sum = 0f;
        foreach (var link in links)
        {
            sum += float.MaxNative(link.Similarity - levels[link.Target], 0);
        }

        return sum;
    }
}
