using Understudy.Evaluating;
using Understudy.Solvers;

namespace Understudy.Bounds;

/// <summary>A way to bound the best possible selection.</summary>
internal interface IBound
{
    /// <summary>What it does, for a printed plan.</summary>
    string Description { get; }

    /// <param name="solution">A good one, to start from. The bounds hold whatever it is.</param>
    Proof Prove(Instance instance, Solution solution);
}

/// <summary>Bounds, and the rows that they are for.</summary>
/// <param name="Sample">
/// Of the sample that they are for; null if they are for the rows that the answer tells of.
/// </param>
internal readonly record struct Proof(DualBounds Bounds, Evaluator? Sample = null);
