namespace Understudy.Solvers;

/// <summary>What greedy did, kept so that after deletions it can go on from the first pick that is gone.</summary>
/// <param name="Instance">What it ran on.</param>
/// <param name="Picks">In order, beginning with the rows that it started from.</param>
/// <param name="Gains">Of the picks after those.</param>
/// <param name="Value">f of the picks.</param>
/// <param name="Trace">By step, bounds on the gains of the instance's rows over the picks before it.</param>
/// <param name="Work">Roughly the cycles spent.</param>
internal sealed record GreedyRun(
    Instance Instance,
    int[] Picks,
    double[] Gains,
    double Value,
    IReadOnlyDictionary<int, double[]> Trace,
    long Work
)
{
    private const int TraceBytes = 16 << 20;

    /// <summary>
    /// A run with as many steps traced as <see cref="TraceBytes"/> allow for <paramref name="rank"/> picks.
    /// </summary>
    public static GreedyRun Traced(Instance instance, int rank, double[]? alone = null)
    {
        var stride = (int)(8L * instance.Rows.Length * rank / TraceBytes) + 1;
        return LazyGreedy.Run(instance, bounds: alone, keepsStep: step => (step - instance.Kept.Length) % stride == 0);
    }

    /// <summary>The most memory that the trace of a <see cref="Traced"/> run takes.</summary>
    public static long MostTraceBytes(int rows, int rank) => Math.Min(8L * rows * rank, TraceBytes) + (8L * rows);

    /// <summary>What a traced run would have picked without the rows that are <paramref name="gone"/>.</summary>
    public GreedyRun Without(IReadOnlySet<int> gone, CancellationToken cancellation = default)
    {
        var step = Array.FindIndex(Picks, gone.Contains);
        if (step < 0)
        {
            return this with { Work = 0 };
        }

        if (step < Instance.Kept.Length)
        {
            return LazyGreedy.Run(Instance.Without(gone.Contains) with { Cancellation = cancellation });
        }

        while (!Trace.ContainsKey(step))
        {
            step--;
        }

        double[] bounds = [.. Trace[step]];
        foreach (var row in gone)
        {
            if (Array.BinarySearch(Instance.Rows, row) is >= 0 and var at)
            {
                bounds[at] = double.NegativeInfinity;
            }
        }

        var rest = LazyGreedy.Run(Instance with { Cancellation = cancellation }, Picks[..step], bounds);
        return rest with { Gains = [.. Gains[..(step - Instance.Kept.Length)], .. rest.Gains] };
    }
}
