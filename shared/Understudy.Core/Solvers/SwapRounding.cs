using Understudy.Constraints;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Chekuri, Vondrák and Zenklusen 2010: the independent sets behind a point are merged, two at a time, by random
/// exchanges. Each row keeps its chance, and the expected value is at least that of the multilinear extension at the
/// point.
/// </summary>
internal static class SwapRounding
{
    private const int MostTries = 16;
    private const double Budget = 2e7;

    /// <summary>The best of several roundings.</summary>
    public static int[] Best(Instance instance, FractionalSet point)
    {
        var random = new SeededRandom(instance.Seed, "rounding");
        var work = point.Directions.Sum(direction => 1 + Math.Pow(direction.Length, 2));
        return Enumerable
            .Range(0, (int)Math.Clamp(Budget / work, 1, MostTries))
            .Select(_ => Round(instance, point, random))
            .MaxBy(rows => instance.Objective.Start(rows).Value)!;
    }

    public static int[] Round(Instance instance, FractionalSet point, SeededRandom random)
    {
        var merged = instance.Matroid.Start(point.Directions[0]);
        for (var count = 1; count < point.Directions.Count; count++)
        {
            instance.Cancellation.ThrowIfCancellationRequested();
            var chance = count / (count + 1.0);
            Merge(merged, instance.Matroid.Start(point.Directions[count]), () => random.NextDouble() < chance);
        }

        // Dropping rows independently turns f into another submodular function, whose extension at the mean of the
        // directions is f's at the measured point.
        return [.. merged.Rows.Where(row => random.NextDouble() < point.KeepChance(row))];
    }

    /// <summary>
    /// Makes the sets equal, settling each difference in favour of the first when <paramref name="firstWins"/> says so.
    /// </summary>
    private static void Merge(IndependentSet first, IndependentSet second, Func<bool> firstWins)
    {
        var onlySecond = second.Rows.Except(first.Rows).ToHashSet();
        foreach (var row in first.Rows.Except(second.Rows).ToArray())
        {
            // A row that closes a circuit in the second set has a partner on it that can take its place in the first.
            first.Remove(row);
            int? partner = second.CanAdd(row) ? null : Partner(second.Circuit(row), onlySecond, first);
            if (firstWins())
            {
                if (partner is { } leaving)
                {
                    second.Remove(leaving);
                }

                second.Add(row);
                first.Add(row);
            }
            else if (partner is { } entering)
            {
                first.Add(entering);
            }
        }

        // The first set now lies within the second, so all that is left fits.
        foreach (var row in second.Rows.Where(onlySecond.Contains))
        {
            if (!firstWins())
            {
                first.Add(row);
            }
        }
    }

    private static int Partner(int[] circuit, HashSet<int> unsettled, IndependentSet set)
    {
        foreach (var row in circuit)
        {
            if (unsettled.Contains(row) && set.CanAdd(row))
            {
                unsettled.Remove(row);
                return row;
            }
        }

        throw new InvalidInputException(
            "The constraint is not a matroid: two of its independent sets cannot exchange rows."
        );
    }
}
