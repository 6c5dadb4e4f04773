namespace Understudy.Primitives;

/// <summary>
/// Every size at which the engine changes its method. Work is counted in cycles and never timed, so a seed fixes the
/// result. Tests lower these, so that small data takes the ways that large data does.
/// </summary>
internal sealed record PlanLimits
{
    public static PlanLimits Default { get; } = new();

    /// <summary>The budget of work at an effort of 1: the most cycles for one pass that prices every row.</summary>
    public double Cycles { get; init; } = 4e9;

    /// <summary>For a pass that is made several times.</summary>
    public double RepeatedPass => Cycles * 3 / 8;

    /// <summary>For a pass that a bound may take where nobody asked for polishing.</summary>
    public double UnpolishedPass => Cycles / 10;

    /// <summary>A pass of so few cycles is not worth saving.</summary>
    public double CheapPass => Cycles / 200;

    public double AnnealingChain => Cycles / 5;

    public double SubgradientRound => Cycles * 3 / 20;

    /// <summary>For a search that a request waits for: about a tenth of a second.</summary>
    public double Repair => Cycles / 8;

    /// <summary>The default reference has so many rows for each pick, within the two limits below.</summary>
    public int ReferenceRowsPerPick { get; init; } = 80;

    public int FewestReferenceRows { get; init; } = 4096;

    public int MostReferenceRows { get; init; } = 32_768;

    /// <summary>
    /// With fewer reference rows for each, the picks serve those rows and not the data. With 3 they are halfway to
    /// random; with 16, within a few percent of greedy's.
    /// </summary>
    public int FewestRowsPerPick { get; init; } = 16;

    /// <summary>The larger sample that swaps are judged on, from data.</summary>
    public SampleLimit JudgingSample { get; init; } = new(Rows: 65_536, Numbers: 1 << 22);

    /// <summary>The same in Phase I, where every task of a pass hands one on.</summary>
    public SampleLimit SummaryJudgingSample { get; init; } = new(Rows: 20_480, Numbers: 1 << 20);

    /// <summary>At an effort of 1, swaps among so many picks take some seconds.</summary>
    public int MostSwappedPicks { get; init; } = 2000;

    /// <summary>After so many picks, a step of greedy no longer looks at every row's bound.</summary>
    public int FlatGreedySteps { get; init; } = 512;

    /// <summary>A reserve answers from so many of its surviving rows, and some for each pick.</summary>
    public int ReserveCandidates { get; init; } = 1000;

    /// <summary>
    /// Up to so many picks, the evaluator compares every row with each; beyond, it searches an index.
    /// </summary>
    public int MostScannedPicks { get; init; } = 256;

    /// <summary>The most numbers that a kernel's reference rows may have in all.</summary>
    public long MostKernelNumbers { get; init; } = Limits.KernelNumbers;

    /// <summary>
    /// Where rounding would pass this share of the cost or radius, the search runs in double precision.
    /// </summary>
    public double MostRounding { get; init; } = 1e-3;

    /// <summary>Whether a bound or a rule that an answer contradicts is an exception, as it is in tests.</summary>
    public bool IsStrict { get; init; } = AppContext.TryGetSwitch("Understudy.Strict", out var isSet) && isSet;

    /// <summary>Whether a search checks its state against the evaluator after every move. That is slow.</summary>
    public bool ChecksSearchState { get; init; }

    /// <summary>Beyond so many picks, the default reference has fewer rows for each than it should.</summary>
    public int MostSampledPicks => MostReferenceRows / ReferenceRowsPerPick;

    public int ReferenceRows(int picks) =>
        Math.Clamp(ReferenceRowsPerPick * picks, FewestReferenceRows, MostReferenceRows);

    /// <summary>A row is priced with every pick, and the rows tried grow with the picks too.</summary>
    public bool AffordsSwaps(int picks, double effort) => picks <= MostSwappedPicks * Math.Sqrt(Math.Max(1, effort));

    /// <param name="Numbers">Limits rows × columns.</param>
    internal readonly record struct SampleLimit(int Rows, int Numbers);
}
