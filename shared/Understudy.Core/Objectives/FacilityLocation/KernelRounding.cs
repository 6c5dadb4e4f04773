using Understudy.Recipes;

namespace Understudy.Objectives;

/// <summary>
/// What single precision loses of facility location. The kernel holds baseline − distance, of points about one centre,
/// so its error follows the spread of all rows, while picks are told apart by the distances between near ones.
/// </summary>
internal static class KernelRounding
{
    /// <summary>The clients whose distances stand for all.</summary>
    private const int Probes = 48;

    /// <summary>So many more centres than picks, taken blindly, leave few clusters without one.</summary>
    private const int CentresPerPick = 4;

    private const double Unit = Rounding.Unit;

    /// <summary>The worst case. A sum of n products is off by at most n units of the sum of their sizes.</summary>
    public static Rounding Of(PointFormula formula)
    {
        // The kernel widens a radius by its rounding, so it leaves out no row that is inside.
        if (formula.Radius is not null)
        {
            return new(0, 0, 0, Rounding.OfKernelSums);
        }

        var fixedPart = formula.TotalDemand * OfAClient(formula);
        if (!formula.IsDistance)
        {
            return new(fixedPart, 0, 0, Rounding.OfKernelSums);
        }

        var ofDistances = 3 * Operations(formula) * Unit;
        var baselines = formula.TotalDemand * formula.CostAt(MeanBaseline(formula));
        return new(fixedPart + (ofDistances * baselines), fixedPart, ofDistances, Rounding.OfKernelSums);
    }

    /// <summary>The radius within which the kernel is sure to find every row that is inside the true one.</summary>
    /// <param name="baseline">Of the client, in the unit of the radius.</param>
    public static double Widened(PointFormula formula, double radius, double baseline) =>
        radius + (formula.IsDistance ? Unit * ((4 * baseline) + (Operations(formula) * radius)) : OfAClient(formula));

    /// <summary>Whether the usual error is small beside the radius, or beside what a client will cost.</summary>
    public static bool IsTolerable(PointFormula formula, Accuracy accuracy)
    {
        if (formula.Count == 0 || formula.Space.Metric == Metric.Tanimoto)
        {
            return true;
        }

        // Errors of either sign add up as their root.
        var cancelling = Math.Sqrt(Operations(formula));
        if (formula.Term.Spec.Get(FacilityLocation.Within) is { } radius)
        {
            var error = formula.IsDistance ? 4 * Unit * MeanBaseline(formula) : OfAClient(formula) / cancelling;
            return error < accuracy.MostRounding * radius;
        }

        return accuracy.MostRounding > 0
            && OfAClient(formula) / cancelling < accuracy.MostRounding * UsualLoss(formula, accuracy.Picks);
    }

    /// <summary>The roundings behind one similarity.</summary>
    private static int Operations(PointFormula formula) => formula.Dimensions + 4;

    private static double MeanBaseline(PointFormula formula) =>
        Math.Sqrt((formula.Spread * formula.Spread) + formula.Variance);

    /// <summary>
    /// The mean over the clients of the error that does not grow with the distance, since ‖s‖ ≤ ‖r‖ + d.
    /// </summary>
    private static double OfAClient(PointFormula formula) =>
        Unit
        * formula.Space.Metric switch
        {
            Metric.Euclidean => Operations(formula) * ((5 * formula.Spread * formula.Spread) + formula.Variance),
            Metric.Distance or Metric.Geo => 6 * MeanBaseline(formula),
            Metric.Cosine => Operations(formula),
            Metric.CosineSquared => 2 * Operations(formula),
            _ => 4,
        };

    /// <summary>A low guess at the mean dissimilarity of a client to its nearest pick.</summary>
    private static double UsualLoss(PointFormula formula, int picks)
    {
        // The heaviest clients may be picks themselves, and then cost nothing.
        var weights = formula.Weights is { } own ? WithoutHeaviest(own, picks) : null;
        var lightShare = weights?.Sum() / formula.Weights?.Sum() ?? 1;
        if (!(lightShare > 0))
        {
            return 0;
        }

        var centres = Spaced(formula.Count, weights, (int)Math.Min(formula.Count, (long)CentresPerPick * picks));
        var probes = formula.PointsOf(formula.Reference, Spaced(formula.Count, weights, Probes));
        var nearest = new double[probes.Length / formula.Dimensions];
        Array.Fill(nearest, double.MaxValue);
        var centre = new double[formula.Dimensions];
        foreach (var client in centres)
        {
            formula.Space.Point(formula.Reference, client, centre);
            for (var probe = 0; probe < nearest.Length; probe++)
            {
                // Equal rows have equal roundings, so they tell nothing.
                var found = formula.Between(probes.AsSpan(probe * centre.Length, centre.Length), centre);
                nearest[probe] = found > 0 && found < nearest[probe] ? found : nearest[probe];
            }
        }

        Array.Sort(nearest);
        return lightShare * nearest[nearest.Length / 2];
    }

    private static double[] WithoutHeaviest(double[] weights, int count)
    {
        double[] light = [.. weights];
        var clients = Enumerable.Range(0, weights.Length).ToArray();
        Array.Sort([.. weights], clients);
        Array.ForEach(clients[Math.Max(0, clients.Length - count)..], client => light[client] = 0);
        return light;
    }

    /// <summary>Up to so many clients, at equal steps of weight.</summary>
    private static int[] Spaced(int clients, double[]? weights, int count)
    {
        var step = (weights?.Sum() ?? clients) / count;
        var chosen = new List<int>();
        var ahead = step / 2;
        for (var client = 0; client < clients; client++)
        {
            ahead -= weights?[client] ?? 1;
            if (ahead < 0)
            {
                chosen.Add(client);
                ahead = step + (ahead % step);
            }
        }

        return [.. chosen];
    }
}

/// <summary>What the precision of a search is chosen by.</summary>
/// <param name="Picks">The more there are, the shorter the distances that must be told apart.</param>
/// <param name="MostRounding">As a share of those; 0 asks for double precision.</param>
internal readonly record struct Accuracy(int Picks, double MostRounding);
