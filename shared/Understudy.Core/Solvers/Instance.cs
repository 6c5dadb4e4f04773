using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>
/// One problem for a solver: maximize the objective over the allowed sets of <paramref name="Rows"/>, which ascend.
/// </summary>
internal sealed record Instance(
    Oracle Objective,
    Feasibility Constraint,
    int[] Rows,
    bool Monotone,
    long Seed,
    CancellationToken Cancellation = default
)
{
    /// <summary>The constraint, for the solvers that need circuits and heaviest bases.</summary>
    public Matroid Matroid => Constraint.AsMatroid("This solver", instead: "the solver 'greedy', or none");

    public bool Holds(int row) => Array.BinarySearch(Rows, row) >= 0;

    public MultilinearExtension Extension()
    {
        var random = new SeededRandom(Seed, "extension");
        return Objective.Extend(Rows, oracle => new SampledExtension(
            oracle,
            Rows,
            SampledExtension.SamplesFor(this),
            random,
            Cancellation
        ));
    }
}
