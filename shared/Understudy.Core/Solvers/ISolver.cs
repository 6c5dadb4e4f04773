using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>A way to choose picks. It tells no number of theirs: the evaluator does.</summary>
internal interface ISolver
{
    /// <summary>What it does, for a printed plan.</summary>
    string Description { get; }

    /// <returns>An allowed set that has the kept rows, in the order in which it is shown.</returns>
    Solution Solve(Instance instance, Meter meter);
}
