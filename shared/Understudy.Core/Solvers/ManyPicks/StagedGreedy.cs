using Understudy.Constraints;
using Understudy.Evaluating;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Greedy for facility location where the picks are too many for one sample of reference rows.
/// <code>
/// until no row fits:
///     draw reference rows, a few for each pick that there will be
///     link each to the candidates that are nearer than its pick
///     double the picks by greedy on that graph, and find every row's nearest pick
/// </code>
/// As the picks double, so does the sample, while each row's links halve: every graph has about the same size.
/// </summary>
internal sealed class StagedGreedy
{
    /// <summary>
    /// Reference rows for each pick. With 16, the cost is up to 4% above exact greedy's; with 64, up to 1%. A graph has
    /// about as many links for each candidate, so large data gets fewer.
    /// </summary>
    private const int FewestReferences = 16;

    private const int MostReferences = 64;
    private const int AffordableLinks = 1 << 25;

    /// <summary>A reference row keeps this many times the usual number of links, at most.</summary>
    private const int LinkRoom = 4;

    /// <summary>The stages up to this share of the picks matter little, and choose among fewer candidates.</summary>
    private const double EarlyShare = 0.25;

    private const int FewestCandidatesPerPick = 64;

    /// <summary>These bound the memory of a stage. Beyond them, even the last chooses from a sample.</summary>
    private const int MostCandidates = 1 << 22;

    private const int MostNumbers = 1 << 29;

    private readonly FacilityEvaluator evaluator;
    private readonly Nearness nearness;
    private readonly Instance instance;
    private readonly int rank;
    private readonly double referencesPerPick;
    private readonly FeasibleSet set;
    private readonly SeededRandom random;

    private StagedGreedy(FacilityEvaluator evaluator, Instance instance)
    {
        this.evaluator = evaluator;
        nearness = evaluator.Nearness!;
        this.instance = instance;
        rank = instance.MostPicks;
        referencesPerPick = Math.Clamp(AffordableLinks / nearness.Count, FewestReferences, MostReferences);
        set = instance.Constraint.Start(instance.Kept);
        random = new(instance.Seed, "stages");
    }

    /// <param name="instance">Its objective is not used.</param>
    public static Assignment Run(FacilityEvaluator evaluator, Instance instance, Meter meter) =>
        new StagedGreedy(evaluator, instance).Run(meter);

    private Assignment Run(Meter meter)
    {
        var served = evaluator.AssignByIndex(instance.Kept, meter.Part(0, 0));
        var halvings = int.Log2(rank / (instance.Kept.Length + 1));
        for (var open = StillOpen(instance.Rows); open.Length > 0 && set.Rows.Count < rank; open = StillOpen(open))
        {
            var sample = ReferenceSample.Of(served, referencesPerPick * (rank >> halvings), rank);
            if (sample.IsNearlyComplete)
            {
                halvings = 0;
                sample = sample with { Size = referencesPerPick * rank };
            }

            var goal = rank >> halvings;
            var stage = meter.Part(Math.Sqrt((double)set.Rows.Count / rank), Math.Sqrt((double)goal / rank));
            var added = Stage(served, sample, open, goal, stage.Part(0, 0.7));
            served = evaluator.AssignByIndex([.. served.Picks, .. added], stage.Part(0.7, 1));
            halvings = Math.Max(0, halvings - 1);
        }

        return served;
    }

    private int[] StillOpen(int[] rows)
    {
        var picked = new bool[nearness.Count];
        foreach (var row in set.Rows)
        {
            picked[row] = true;
        }

        return Array.FindAll(rows, row => !picked[row] && set.CanAdd(row));
    }

    private List<int> Stage(Assignment served, ReferenceSample sample, int[] open, int goal, Meter meter)
    {
        var wanted = Math.Max(open.Length / EarlyShare * goal / rank, (double)FewestCandidatesPerPick * goal);
        var room = Math.Min(MostCandidates, MostNumbers / nearness.Dimensions);
        var share = Math.Min(1, Math.Min(wanted, room) / open.Length);
        var candidates = Array.FindAll(open, row => random.NextDouble() < share || sample.IsOutlier(row));
        if (candidates.Length == 0)
        {
            return [];
        }

        var graph = new GainGraph(sample, Links(served, sample, candidates, share, meter));

        // From a sample of the candidates, only the better part is taken.
        var most = Math.Min(goal - set.Rows.Count, share < 1 ? 1 + (candidates.Length / 4) : candidates.Length);
        return Greedy(instance with { Objective = graph, Rows = candidates }, most, fills: goal == rank);
    }

    private GainGraph.Fan[] Links(
        Assignment served,
        ReferenceSample sample,
        int[] candidates,
        double share,
        Meter meter
    ) =>
        new Linker(nearness, served, sample, candidates, LinkRoom * referencesPerPick * share).Link(
            sample.Draw(random),
            meter
        );

    /// <param name="fills">Whether to take rows that gain nothing.</param>
    private List<int> Greedy(Instance stage, int most, bool fills)
    {
        var state = stage.Objective.Start();
        var queue = new BandQueue(stage, state, set, state.Gains(stage.Rows));
        var added = new List<int>();
        while (added.Count < most && queue.Best() is var (row, gain) && (gain > 0 || fills || set.Rows.Count == 0))
        {
            stage.Cancellation.ThrowIfCancellationRequested();
            added.Add(row);
            state.Add(row);
            set.Add(row);
            queue.Remove(row);
        }

        return added;
    }
}
