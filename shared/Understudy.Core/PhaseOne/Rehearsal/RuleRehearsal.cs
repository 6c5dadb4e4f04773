using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// Rehearsal under crossing quotas or a budget. There greedy says little of what a good answer needs, and a deletion
/// calls for rows that no single swap brings in. So it deletes shown picks, settles on the whole pool as Phase II would
/// on the summary, and keeps the rows that stepped in.
/// </summary>
internal static class RuleRehearsal
{
    /// <summary>Each play deletes d rows in this many steps, the later ones among those that stepped in.</summary>
    private const int Steps = 3;

    /// <summary>Beside the play that deletes the weightiest picks. Together they replace most picks once.</summary>
    private const int RandomPlays = 3;

    /// <param name="pool">In the user's measure.</param>
    /// <param name="picks">The incumbent ones, the weightiest first.</param>
    /// <param name="summary">Gets the rows, until it has <paramref name="room"/>.</param>
    public static void Run(Instance pool, int[] picks, Parameters parameters, SortedSet<int> summary, int room)
    {
        var random = new SeededRandom(parameters.Seed, "rehearsal");
        var count = (parameters.Deletions + Steps - 1) / Steps;
        var plays = Enumerable
            .Repeat(DeletionScenarios.Any(count, random), RandomPlays)
            .Prepend(DeletionScenarios.First(count));
        foreach (var scenario in plays)
        {
            var gone = new HashSet<int>();
            var shown = picks;
            for (var step = 0; step < Steps && shown.Length > 0 && summary.Count < room; step++)
            {
                gone.UnionWith(scenario([.. shown.Except(pool.Kept)], []));
                var repaired = Repair.Run(
                    pool.Without(gone.Contains),
                    Incumbent.Of(shown),
                    parameters.Rank
                );
                shown = LazyGreedy.Order(pool, repaired.Rows).Picks;
                summary.UnionWith([.. shown.Except(summary).Take(room - summary.Count)]);
            }
        }
    }
}
