using Understudy.Evaluating;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>Facility location on data, where the picks are so many that each serves only its neighbours.</summary>
/// <param name="evaluator">Over all rows. Each stage starts from its assignment of the picks so far.</param>
internal sealed class StagedSolver(FacilityEvaluator evaluator, double effort) : ISolver
{
    /// <summary>The share of the time that goes to greedy, if polishing follows.</summary>
    private const double GreedysShare = 0.8;

    public string Description => effort > 0 ? "greedy in stages, then alternating medoids" : "greedy in stages";

    public Solution Solve(Instance instance, Meter meter)
    {
        var served = StagedGreedy.Run(evaluator, instance, meter.Part(0, GreedysShare));
        served = new AlternatingMedoids(evaluator, instance).Run(served, effort, meter.Part(GreedysShare, 1));
        return new(served.Picks, served.Gains.Sum(), Solver.Greedy);
    }
}
