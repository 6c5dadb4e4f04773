using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Solvers;

namespace Understudy.Cli.Evaluation;

/// <summary>What a pattern may look at.</summary>
/// <param name="All">Every row of the data.</param>
/// <param name="Deletions">How many to delete.</param>
/// <param name="Recompute">Greedy on all rows but some.</param>
/// <param name="Shown">The contender's answer without some rows.</param>
/// <param name="Random">The same for every contender.</param>
internal sealed record Scene(
    Instance All,
    int Deletions,
    Func<HashSet<int>, int[]> Recompute,
    Func<HashSet<int>, int[]> Shown,
    SeededRandom Random
)
{
    /// <summary>The rows that the contender holds.</summary>
    public int[] Held { get; init; } = [];
}

/// <summary>A way of deleting rows. A blind one is the paper's adversary; the others look at the answers.</summary>
internal sealed record Pattern(
    string Name,
    bool IsBlind,
    string Meaning,
    Func<Scene, IEnumerable<int>> Delete,
    bool NeedsGroups = false
)
{
    /// <summary>Deleting one at a time is answered this often at most; beyond that, in batches.</summary>
    private const int MostSteps = 200;

    /// <summary>Whether Phase I never prepares for it, so that it tests a summary and not its training.</summary>
    public bool IsUnrehearsed { get; init; }

    public static Pattern Plotted { get; } =
        new("first-5", false, "the first 5 picks, again and again", scene => Chain(scene, DeletionScenarios.First(5)));

    public static Pattern[] All { get; } =
    [
        new("random", true, "rows at random", scene => scene.Random.Shuffled(scene.All.Rows).Take(scene.Deletions))
        {
            IsUnrehearsed = true,
        },
        new("top", true, "the rows worth most alone", Top),
        new("greedy", true, "what recomputing picks, again and again", scene =>
            Chain(scene with { Shown = scene.Recompute }, (shown, _) => shown)
        ),
        Plotted,
        new("first", false, "the first pick, one at a time", scene =>
            Chain(scene, DeletionScenarios.First(Step(scene)))
        ),
        new("any", false, "a pick at any position, one at a time", scene =>
            Chain(scene, DeletionScenarios.Any(Step(scene), scene.Random))
        ),
        new("last-3", false, "the last 3 picks, again and again", scene =>
            Chain(scene, DeletionScenarios.Last(3 * Step(scene)))
        ),
        new("successors", false, "one pick, then each row that steps in for it", scene =>
            Chain(scene, DeletionScenarios.Successors(LeadingPosition(scene, scene.Shown([]).Length), Step(scene)))
        ),
        new("nearby", false, "one pick and the rows most like it, at once", scene =>
            AroundPick(scene, DeletionScenarios.Neighbourhood).Take(scene.Deletions)
        ),
        new(
            "group-best",
            false,
            "the best rows of one pick's group, at once",
            scene => AroundPick(scene, DeletionScenarios.Group).Take(scene.Deletions),
            true
        ),
        new("group-most", false, "one pick and 80% of its group at random, even beyond the budget", MostOfGroup, true),
        new("position", false, "the pick at one position, one at a time", scene =>
            Chain(scene, DeletionScenarios.At(LeadingPosition(scene, scene.Shown([]).Length), Step(scene)))
        ),
        new("held", false, "rows of the summary at random", scene =>
            scene.Random.Shuffled(scene.Held).Take(scene.Deletions)
        )
        {
            IsUnrehearsed = true,
        },
        new("spots", false, "three picks, each with the rows of the summary most like it", AtSpots)
        {
            IsUnrehearsed = true,
        },
        new("worst", false, "the pick whose loss then hurts most, one at a time", Worst) { IsUnrehearsed = true },
    ];

    private static IEnumerable<int> AtSpots(Scene scene)
    {
        const int Spots = 3;
        var shown = scene.Shown([]);
        var held = scene.All with { Rows = [.. scene.Held.Order()] };
        var each = (scene.Deletions + Spots - 1) / Spots;
        var around = scene
            .Random.Shuffled(shown)
            .Take(Spots)
            .SelectMany(pick => DeletionScenarios.Neighbourhood(held, shown, pick).Take(each));
        return around.Distinct().Take(scene.Deletions);
    }

    /// <summary>An adversary who tries each of the weightiest picks before deleting one.</summary>
    private static List<int> Worst(Scene scene)
    {
        const int MostTried = 12;
        var gone = new List<int>();
        double ValueWithout(int pick) => scene.All.Objective.Measure.Start(scene.Shown([.. gone, pick])).Value;
        while (gone.Count < scene.Deletions && scene.Shown([.. gone]) is { Length: > 0 } shown)
        {
            gone.AddRange([
                .. shown
                    .Take(MostTried)
                    .OrderBy(ValueWithout)
                    .Take(Math.Min(Step(scene), scene.Deletions - gone.Count)),
            ]);
        }

        return gone;
    }

    private static int Step(Scene scene) => ((scene.Deletions - 1) / MostSteps) + 1;

    /// <summary>Any position, the early ones more often: they weigh most.</summary>
    private static int LeadingPosition(Scene scene, int picks) => scene.Random.Next(1 + scene.Random.Next(picks));

    private static IEnumerable<int> Top(Scene scene)
    {
        var alone = scene.All.Objective.Start().Gains(scene.All.Rows);
        return scene
            .All.Rows.Index()
            .OrderByDescending(row => alone[row.Index])
            .Select(row => row.Item)
            .Take(scene.Deletions);
    }

    private static List<int> Chain(Scene scene, DeletionScenario scenario)
    {
        var gone = new List<int>();
        var before = Array.Empty<int>();
        while (gone.Count < scene.Deletions && scene.Shown([.. gone]) is { Length: > 0 } shown)
        {
            gone.AddRange(scenario(shown, before).Take(scene.Deletions - gone.Count));
            before = shown;
        }

        return gone;
    }

    private static IEnumerable<int> AroundPick(Scene scene, Func<Instance, int[], int, IEnumerable<int>> around) =>
        scene.Shown([]) is { Length: > 0 } shown
            ? around(scene.All, shown, shown[LeadingPosition(scene, shown.Length)])
            : [];

    private static IEnumerable<int> MostOfGroup(Scene scene)
    {
        int[] group = [.. AroundPick(scene, DeletionScenarios.Group)];
        return group.Take(1).Union(scene.Random.Shuffled(group).Take(group.Length * 4 / 5));
    }
}
