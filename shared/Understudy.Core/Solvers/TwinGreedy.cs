namespace Understudy.Solvers;

/// <summary>
/// Han, Cao, Cui and Wu 2020: two disjoint sets grow together, each step making the best addition to either, and the
/// better set wins. A row that would spoil one set goes to the other, which gives a quarter of the optimum without
/// monotonicity.
/// </summary>
internal static class TwinGreedy
{
    public static int[] Solve(Instance instance)
    {
        var objective = instance.Objective;
        var constraint = instance.Constraint;
        var twins = new[]
        {
            (State: objective.Start(), Set: constraint.Start()),
            (State: objective.Start(), Set: constraint.Start()),
        };
        var taken = new HashSet<int>();

        // Gains only fall, so an offer that is on top and was scored against its set as it stands is the best one.
        var offers = new PriorityQueue<int, (double Loss, int Row, int Twin)>();
        foreach (var (row, gain) in instance.Rows.Zip(twins[0].State.Gains(instance.Rows)))
        {
            offers.Enqueue(0, (-gain, row, 0));
            offers.Enqueue(0, (-gain, row, 1));
        }

        while (
            offers.TryDequeue(out var scoredAtSize, out var offer)
            && offer.Loss < 0
            && !twins.All(twin => twin.Set.IsFull)
        )
        {
            instance.Cancellation.ThrowIfCancellationRequested();
            var (state, set) = twins[offer.Twin];
            if (taken.Contains(offer.Row) || !set.CanAdd(offer.Row))
            {
                continue;
            }

            if (scoredAtSize < set.Rows.Count)
            {
                offers.Enqueue(set.Rows.Count, offer with { Loss = -state.Gain(offer.Row) });
                continue;
            }

            taken.Add(offer.Row);
            set.Add(offer.Row);
            state.Add(offer.Row);
        }

        return [.. twins.MaxBy(twin => twin.State.Value).Set.Rows];
    }
}
