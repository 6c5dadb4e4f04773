namespace Understudy.Problems;

/// <summary>With few reference rows for each pick, the picks serve those rows and not the data.</summary>
internal static class Overfitting
{
    public static bool Occurs(Problem problem, int picks) =>
        !problem.IsExact && problem.SampledFit.Reference.Count < (long)problem.Limits.FewestRowsPerPick * picks;

    /// <summary>Null unless it occurs.</summary>
    public static string? Warning(Problem problem, int picks) =>
        Occurs(problem, picks)
            ? $"{picks:N0} picks are chosen on a sample of {problem.SampledFit.Reference.Count:N0} rows, "
                + "so they suit it better than the data. "
                + "Raise \"reference\", or select from the data by facility-location alone, "
                + "with no solver or reference named: that serves every row."
            : null;
}
