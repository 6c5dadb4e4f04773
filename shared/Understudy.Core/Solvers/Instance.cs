using Understudy.Matroids;
using Understudy.Objectives;

namespace Understudy.Solvers;

/// <summary>
/// One problem for a solver: maximize the objective over the independent sets of <paramref name="Rows"/>, which ascend.
/// </summary>
internal sealed record Instance(
    Oracle Objective,
    Independence Matroid,
    int[] Rows,
    bool Monotone,
    long Seed,
    CancellationToken Cancellation = default
);
