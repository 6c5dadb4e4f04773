using Understudy.Constraints;
using Understudy.Rows;

namespace Understudy.Bounds;

/// <summary>
/// Bounds the weight of a set within a budget. At any price λ ≥ 0 of cost, it is at most λ × the total, plus the
/// heaviest independent set of weight − λ × cost. That is convex in λ, and at its lowest as tight as the fractional
/// knapsack.
/// </summary>
/// <param name="constraint">With a budget.</param>
/// <param name="rows">Those at hand.</param>
/// <param name="weights">Of those, in their order.</param>
/// <param name="rank">The most rows in an allowed set.</param>
/// <param name="elsewhere">The greatest weight of any other row, and the greatest per cost.</param>
internal sealed class Knapsack(
    Feasibility constraint,
    int[] rows,
    double[] weights,
    int rank,
    (double Weight, double PerCost) elsewhere = default
)
{
    /// <summary>Each leaves 0.62 of the range of prices, so these leave a thousandth.</summary>
    private const int Sections = 15;

    private readonly RuleTable rules = constraint.Rules!;
    private readonly ulong[] keys = Array.ConvertAll(rows, row => (ulong)row);

    /// <summary>
    /// A golden-section search. Beyond the price at which the total alone is worth more, there is no gain.
    /// </summary>
    public double Heaviest()
    {
        var golden = (Math.Sqrt(5) - 1) / 2;
        var unpriced = At(0);
        var near = 0.0;
        var far = unpriced / Math.Max(1, rules.Total);
        var inner = golden * far;
        var lowest = At(inner);
        for (var section = 0; section < Sections; section++)
        {
            var probe = near + far - inner;
            var bound = At(probe);
            if (bound < lowest)
            {
                far = inner;
                inner = probe;
                lowest = bound;
            }
            else
            {
                near = far;
                far = probe;
            }
        }

        return Math.Min(unpriced, lowest);
    }

    private double At(double price)
    {
        double[] net = [.. weights.Select((weight, place) => weight - (price * rules.CostOf(rows[place])))];
        var least = NetElsewhere(price);
        var order = Ranking.Descending(net, keys, 2 * rank).TakeWhile(place => net[place] > least);
        return (price * rules.Total) + constraint.Relaxations.Min(matroid => Sum(matroid.Start(), order, net, least));
    }

    /// <summary>Rows that are not at hand may take any place, so no place counts for less than they could.</summary>
    private double Sum(IndependentSet set, IEnumerable<int> order, double[] net, double least)
    {
        var sum = least * rank;
        foreach (var place in order.TakeWhile(_ => set.Rows.Count < rank).Where(place => set.CanAdd(rows[place])))
        {
            set.Add(rows[place]);
            sum += net[place] - least;
        }

        return sum;
    }

    /// <summary>The most is for a row that is free, or for the cheapest that can have the greatest weight.</summary>
    private double NetElsewhere(double price)
    {
        var (weight, perCost) = elsewhere;
        if (weight <= 0 || perCost <= 0)
        {
            return 0;
        }

        var cost = Math.Max(0, (weight / perCost) - 1) * Math.Max(1, rules.Total) / rules.MostPicks;
        return Math.Max(Math.Min(weight, perCost), weight - (price * cost));
    }
}
