using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Solvers;

namespace Understudy.PhaseOne;

/// <summary>
/// What follows when deletions at one spot use up a pick's understudies. The pick moves to where one more would gain
/// most, and a neighbour takes over its rows. That neighbour is now the pick at the spot, and is deleted next.
/// </summary>
/// <param name="Rows">Where picks can move to, the best first.</param>
/// <param name="Gain">Of the first such move.</param>
/// <param name="Successors">For each slot, the neighbour.</param>
internal sealed record Relocation(int[] Rows, double Gain, Relocation.Successor[] Successors)
{
    public static Relocation None { get; } = new([], 0, []);

    /// <param name="pool">In the user's measure.</param>
    /// <param name="roomier">The pool's constraint, for twice the picks.</param>
    public static Relocation Of(Instance pool, int[] picks, Feasibility roomier)
    {
        // Among so many picks that this takes long, the loss of one or two hardly shows.
        var state = pool.Objective.Swaps(picks);
        if (picks.Length < 2 || (double)picks.Length * state.PutCost > pool.Limits.Repair)
        {
            return None;
        }

        var further = LazyGreedy.Run(pool with { Constraint = roomier }, picks);
        int[] slots = [.. Enumerable.Range(0, picks.Length)];
        var losses = Array.ConvertAll(slots, state.Loss);
        Successor SuccessorOf(int slot)
        {
            state.Put(slot, SwapState.Empty);
            var next = slots.Where(other => other != slot).MaxBy(other => state.Loss(other) - losses[other]);
            var successor = new Successor(next, state.Loss(next));
            state.Put(slot, picks[slot]);
            return successor;
        }

        return new(further.Picks[picks.Length..], further.Gains.FirstOrDefault(), Array.ConvertAll(slots, SuccessorOf));
    }

    /// <summary>What is lost if a pick goes and the freed place is used elsewhere.</summary>
    public double Net(double loss) => Math.Max(Math.Min(loss, 0), loss - Gain);

    /// <param name="Loss">Of its own pick, once it serves both slots' rows.</param>
    internal readonly record struct Successor(int Slot, double Loss);
}
