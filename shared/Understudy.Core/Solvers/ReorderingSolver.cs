using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// Puts picks that were chosen on a sample into greedy's order on all rows, so that their gains fall.
/// </summary>
internal sealed class ReorderingSolver(ISolver chooser, SampledInstances samples) : ISolver
{
    public string Description => $"{chooser.Description}, put in order on all rows";

    public Solution Solve(Instance instance, Meter meter)
    {
        var chosen = chooser.Solve(instance, meter);
        return chosen with { Picks = LazyGreedy.Order(samples.OnAllRows(), chosen.Picks).Picks };
    }
}
