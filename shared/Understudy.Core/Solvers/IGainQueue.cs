namespace Understudy.Solvers;

/// <summary>Finds greedy's next pick from stale gains, while the state and the set that it was given grow.</summary>
internal interface IGainQueue
{
    /// <summary>Roughly the cycles spent.</summary>
    long Work { get; }

    /// <summary>The row of greatest gain that fits, or null; of equals, the first.</summary>
    (int Row, double Gain)? Best();

    void Remove(int row);

    /// <summary>Bounds on every row's gain over the picks so far, whether it still fits or not.</summary>
    double[] Bounds();
}
