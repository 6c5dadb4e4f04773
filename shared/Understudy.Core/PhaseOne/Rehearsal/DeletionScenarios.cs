using Understudy.Primitives;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>Chooses what to delete next from the picks shown now, knowing those shown before.</summary>
internal delegate IEnumerable<int> DeletionScenario(int[] shown, int[] before);

/// <summary>The ways in which people delete rows.</summary>
internal static class DeletionScenarios
{
    public static DeletionScenario First(int count) => (shown, _) => shown.Take(count);

    public static DeletionScenario Last(int count) => (shown, _) => shown.TakeLast(count);

    public static DeletionScenario Any(int count, SeededRandom random) =>
        (shown, _) => random.Shuffled(shown).Take(count);

    public static DeletionScenario At(int position, int count) =>
        (shown, _) => shown.Skip(Math.Min(position, shown.Length - 1)).Take(count);

    /// <summary>One pick, then whatever steps in for it, and so on.</summary>
    public static DeletionScenario Successors(int position, int count) =>
        (shown, before) =>
            before.Length > 0 && shown.Except(before).Any()
                ? shown.Except(before).Take(count)
                : At(position, count)(shown, before);

    /// <summary>
    /// The rows that do most of one pick's work, itself first: those whose gains rise most when it leaves.
    /// </summary>
    public static IEnumerable<int> Neighbourhood(Instance instance, int[] picks, int pick)
    {
        int[] others = [.. instance.Rows.Except(picks)];
        var gains = instance.Objective.GainsOver(
            [instance.Objective.Start([.. picks.Where(row => row != pick)]), instance.Objective.Start(picks)],
            others
        );
        return others
            .Index()
            .OrderByDescending(row => gains[0][row.Index] - gains[1][row.Index])
            .ThenByDescending(row => gains[0][row.Index])
            .Select(row => row.Item)
            .Prepend(pick);
    }

    /// <summary>The rows of one pick's group, itself first, then those that would best replace it.</summary>
    public static IEnumerable<int> Group(Instance instance, int[] picks, int pick)
    {
        var kind = instance.Constraint.Kind(pick);
        int[] fellows = [.. instance.Rows.Where(row => instance.Constraint.Kind(row) == kind)];
        var gains = instance.Objective.Start([.. picks.Except(fellows)]).Gains(fellows);
        return fellows
            .Index()
            .OrderByDescending(row => row.Item == pick)
            .ThenByDescending(row => gains[row.Index])
            .Select(row => row.Item);
    }
}
