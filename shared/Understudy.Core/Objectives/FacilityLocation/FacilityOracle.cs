using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <param name="costFloors">
/// If given, distances beyond the baseline count, down to these similarities: the value is a constant less the cost.
/// </param>
internal sealed class FacilityOracle(
    SimilarityRows source,
    DemandPoints clients,
    RowBlock block,
    float[]? costFloors = null
) : ServiceOracle
{
    /// <summary>
    /// A graph keeps the links that beat a client's third nearest pick. It is exact until three picks near one client
    /// have all moved away.
    /// </summary>
    private const int GraphDepth = 3;

    private readonly float[] floors = costFloors ?? clients.Unserved();
    private readonly double[]? alone = source is DenseRows ? new double[block.Count] : null;

    public DemandPoints DemandPoints => clients;

    public RowBlock Block => block;

    public override int Tile => source.Tile;

    public override long Cost => source.Cost;

    public override long KeptBytes => source.KeptBytes;

    public override Oracle Measure =>
        field ??= costFloors is not null || clients.Baselines is null ? this : ForCost(clients.Unserved(forCost: true));

    /// <summary>
    /// Added to the sum of the best similarities, it gives the value: the value, or minus the total cost.
    /// </summary>
    private double Offset => costFloors is null ? 0 : -clients.TotalBaseline;

    public static double[][] Scaled(double[][] sums, double scale)
    {
        Array.ForEach(sums, found => Doubles.Scale(found, scale));
        return sums;
    }

    public Assignment Assign(int[] picks)
    {
        var unserved = clients.Unserved();
        unserved.AsSpan(0, clients.Count).Fill(float.MinValue);
        var nearest = new NearestPicks(clients.IsPlain ? source.Unclipped : clients.Nearness(block), picks, unserved);
        return new(clients, block, picks, nearest.Best, nearest.Slots);
    }

    /// <summary>All rows that may be picked can lie far from the demand, as depots do from a town.</summary>
    public override Oracle MeasureAmong(int[] rows)
    {
        if (clients.Baselines is null || rows.Length == 0)
        {
            return Measure;
        }

        int[] spread =
        [
            .. Enumerable.Range(0, Tiles.Height).Select(i => rows[(int)((long)i * rows.Length / Tiles.Height)]),
        ];
        var served = new float[floors.Length];
        Array.Fill(served, float.MinValue);
        source.Unclipped.Raise(spread, served);
        var usual = (FacilityOracle)Measure;
        var lowered = clients.Below(served, usual.floors);
        return lowered == usual.floors ? usual : ForCost(lowered);
    }

    public override GainState Start() => new FacilityState(source, clients.Scale, [.. floors], 0) { Alone = alone };

    public override double[][] GainsOver(IReadOnlyList<GainState> states, int[] rows) =>
        source is SimilaritySource computed
            ? Scaled(computed.Excess(rows, [.. states.Select(state => ((FacilityState)state).Best)]), clients.Scale)
            : base.GainsOver(states, rows);

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        FacilityExtension.Of(Similarities, clients.Scale, rows) ?? sampled(this);

    public override SwapState Swaps(int[] picks) => new FacilitySwaps(this, source.Unclipped, floors, Offset, picks);

    public override FacilityGraph Graph(int[] rows, int[] picks)
    {
        // Under a radius few similarities are positive, and the graph can be exact.
        var least = clients.LeastInside is null ? ServedAtDepth(picks) : floors;
        var links = new Strips?[block.Count];
        source.ReadAllAbove(rows, least, (strips, place) => links[rows[place]] = strips.Copy());
        return new(links, clients.Count, least, clients.Scale, Offset);
    }

    public override Multipliers MultipliersAt(float[] levels) => clients.MultipliersAt(levels);

    public override GainState AtMultipliers(Multipliers[] multipliers)
    {
        var levels = clients.LevelsAt(multipliers[0]);
        var value = levels.Take(clients.Count).Sum(level => Math.Max(0.0, level));
        return new FacilityState(source.Unclipped, clients.Scale, levels, clients.Scale * value);
    }

    public override Multipliers[] Trim(Multipliers[] multipliers) =>
        [new(clients.Keys, multipliers[0].Of(clients.Keys))];

    private FacilityOracle ForCost(float[] lowest) => new(source.Unclipped, clients, block, lowest);

    /// <summary>max(0, sim(r, row)) for each client.</summary>
    private float[] Similarities(int row)
    {
        var best = clients.Unserved();
        source.Raise([row], best);
        return best[..clients.Count];
    }

    private float[] ServedAtDepth(int[] picks)
    {
        float[][] ranks = [.. Enumerable.Range(0, GraphDepth).Select(_ => floors.ToArray())];
        source.Read(Array.FindAll(picks, pick => pick >= 0), (similarities, _) => Insert(similarities, ranks));
        return ranks[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Insert(ReadOnlySpan<float> similarities, float[][] ranks)
    {
        for (var at = 0; at < similarities.Length; at += Vector<float>.Count)
        {
            var sinking = new Vector<float>(similarities[at..]);
            foreach (var rank in ranks)
            {
                var held = new Vector<float>(rank, at);
                Vector.MaxNative(sinking, held).CopyTo(rank, at);
                sinking = Vector.MinNative(sinking, held);
            }
        }
    }
}
