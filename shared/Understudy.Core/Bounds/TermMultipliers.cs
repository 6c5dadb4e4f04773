using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>
/// The clients of one term, and their multipliers as levels of similarity, while they are searched for.
/// </summary>
internal sealed class TermMultipliers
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
    /// Each client's best link so far. From the floor up to there its multiplier can sensibly move: clients differ in
    /// demand and in how far they lie from the picks.
    /// </summary>
    private readonly float[] highest;

    /// <summary>Less than that, where the oracle knows better.</summary>
    private readonly float[]? widestSteps;
    private readonly double scale;
    private readonly double offset;
    private ServiceGraph graph;
    private int[] open = [];

    public TermMultipliers(ServiceOracle oracle, double weight, int[] picks)
    {
        this.oracle = oracle;
        this.picks = picks;
        graph = oracle.Graph(picks, picks);
        scale = weight * graph.Scale;
        offset = weight * graph.Offset;
        floors = graph.Floors;
        levels = [.. floors];
        Array.ForEach(picks, pick => graph.Raise(pick, levels));
        remembered = [.. levels];
        highest = [.. floors];
        direction = new float[floors.Length];
        widestSteps = oracle.WidestSteps(picks);
    }

    public int Clients => graph.Clients;

    public Multipliers Multipliers => oracle.MultipliersAt(levels);

    public double Total => offset + (scale * Doubles.Sum(levels.AsSpan(0, Clients)));

    /// <summary>Turns to these rows, and returns how many links they have.</summary>
    public long Open(int[] rows)
    {
        open = rows;
        graph = oracle.Graph(rows, picks);
        Array.ForEach(rows, row => graph.Raise(row, highest));
        return rows.Sum(row => (long)graph.Links(row));
    }

    public void AddGains(double[] gains)
    {
        const int Batch = 256;
        Threads.ForRanges(open.Length, Batch, (first, count) =>
        {
            for (var place = first; place < first + count; place++)
            {
                gains[place] += scale * graph.Excess(open[place], levels);
            }
        });
    }

    /// <summary>Finds the next direction, and returns how fast the bound falls along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Turn(int[] chosen)
    {
        for (int client = 0, count = Clients; client < count; client++)
        {
            direction[client] = (Momentum * direction[client]) - 1;
        }

        foreach (var place in chosen)
        {
            graph.CountAbove(open[place], levels, direction);
        }

        var slope = 0.0;
        for (int client = 0, count = Clients; client < count; client++)
        {
            direction[client] =
                levels[client] <= floors[client] ? float.MaxNative(direction[client], 0) : direction[client];
            slope += RangeOf(client) * direction[client] * direction[client];
        }

        return scale * slope;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double length)
    {
        for (int client = 0, count = Clients; client < count; client++)
        {
            var moved = levels[client] + (float)(length * RangeOf(client) * direction[client]);
            levels[client] = float.ClampNative(moved, floors[client], float.MaxNative(levels[client], highest[client]));
        }
    }

    public void Remember() => levels.CopyTo(remembered, 0);

    public void Recall() => remembered.CopyTo(levels, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float RangeOf(int client) =>
        float.MinNative(highest[client] - floors[client], widestSteps?[client] ?? float.MaxValue);
}
