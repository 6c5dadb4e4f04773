using System.Numerics;
using System.Numerics.Tensors;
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

    /// <summary>
    /// A client that would cost so many times the present total rules out its move as surely as one that would cost
    /// more, and more would swallow the digits of the moves that matter.
    /// </summary>
    private const double MostTotals = 1 << 24;

    /// <summary>
    /// The multipliers of a pick's clients move, in all, by about so many times the dearest pick's cost.
    /// </summary>
    private const double WidestStep = 16;

    private readonly float[] floors = costFloors ?? clients.Unserved();
    private readonly double[]? alone = source is DenseRows ? new double[block.Count] : null;

    public DemandPoints DemandPoints => clients;

    /// <summary>Whether swaps raise minus the total cost, and not f.</summary>
    public bool IsCost => costFloors is not null;

    public override int Tile => source.Tile;

    public override long Cost => source.Cost;

    public override long KeptBytes => source.KeptBytes;

    public override Oracle Measure =>
        field ??= IsCost || clients.Ideals is null ? this : ForCost(clients.Unserved(forCost: true));

    public override bool IsIntegral =>
        clients.Formula is { Radius: not null, Mass: 1 } formula
        && Array.TrueForAll(formula.Weights ?? [], double.IsInteger);

    /// <summary>Added to the sum of the best similarities, it gives f, or minus the total cost.</summary>
    private double Offset => IsCost ? -clients.TotalOfIdeals : -clients.TotalOfFloors;

    public static double[][] Scaled(double[][] sums, double scale)
    {
        Array.ForEach(sums, found => Doubles.Scale(found, scale));
        return sums;
    }

    public override Rounding RoundingOver(int rows) => clients.Rounding;

    /// <summary>Raises what each client would fall back on, where that is too dear to matter.</summary>
    /// <param name="best">What each has now.</param>
    public void Cap(float[] best, float[] fallbacks)
    {
        if (IsCost && clients is Float64DemandPoints && Doubles.Sum(best.AsSpan(0, clients.Count)) is < 0 and var total)
        {
            TensorPrimitives.Max(fallbacks, (float)(MostTotals * total), fallbacks);
        }
    }

    /// <summary>
    /// A far cluster's clients have no other pick nearby, so their links span far more than their multipliers can use:
    /// together those need only be worth one more pick.
    /// </summary>
    public override float[]? WidestSteps(int[] picks)
    {
        if (!IsCost)
        {
            return null;
        }

        var nearest = new NearestPicks(source, picks, floors);
        var costs = new double[picks.Length + 1];
        var weights = new double[picks.Length + 1];
        float CostOf(int client) => Math.Max(0, clients.Ideals![client] - nearest.Best[client]);
        float WeightOf(int client) => clients.Weights?[client] ?? 1;
        for (var client = 0; client < clients.Count; client++)
        {
            costs[nearest.Slots[client]] += CostOf(client);
            weights[nearest.Slots[client]] += WeightOf(client);
        }

        var step = WidestStep * costs.Max();
        var steps = new float[clients.Count];
        for (var client = 0; client < steps.Length; client++)
        {
            var share = WeightOf(client) > 0 ? WeightOf(client) / weights[nearest.Slots[client]] : 0;
            steps[client] = (float)(CostOf(client) + (step * share));
        }

        return steps;
    }

    /// <summary>All rows that may be picked can lie far from the demand, as depots do from a town.</summary>
    public override Oracle MeasureAmong(int[] rows)
    {
        if (clients.Ideals is null || rows.Length == 0)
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
        var value = clients.Floors.Select((floor, client) => Math.Max(0, (double)levels[client] - floor)).Sum();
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
        return [.. clients.Floors.Select((floor, client) => best[client] - floor)];
    }

    private float[] ServedAtDepth(int[] picks)
    {
        float[][] ranks = [.. Enumerable.Range(0, GraphDepth).Select(_ => floors.ToArray())];
        source.Read(Array.FindAll(picks, pick => pick >= 0), (similarities, _) => Insert(similarities, ranks));
        Cap(ranks[0], ranks[^1]);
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
