using Understudy.Solvers;

namespace Understudy;

/// <summary>How Phase II picks from the rows that survive.</summary>
public enum Solver
{
    /// <summary>Lazy greedy.</summary>
    Greedy,

    /// <summary>Han et al. 2020.</summary>
    TwinGreedy,

    /// <summary>Călinescu, Chekuri, Pál and Vondrák 2011.</summary>
    ContinuousGreedy,

    /// <summary>Feldman, Naor and Schwartz 2011.</summary>
    MeasuredGreedy,

    /// <summary>Buchbinder and Feldman 2019.</summary>
    AidedGreedy,
}
