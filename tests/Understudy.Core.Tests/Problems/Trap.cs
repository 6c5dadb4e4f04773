using Understudy.Core.Tests.Solvers;
using Understudy.Objectives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Core.Tests.Problems;

/// <summary>
/// Scored rows with a quota of one for each group, so that the optimum is known at any size. Each trap leaves next to
/// nothing to a summary that lacks one part of the algorithm.
/// </summary>
/// <param name="Deleted">Null for the rows that a summary with another seed drew.</param>
internal sealed record Trap((int Group, double Score)[] Rows, int Deletions, int[]? Deleted)
{
    public const double Epsilon = 0.2;

    /// <summary>Over twice the greatest factor at this ε, as a faulty summary still serves two groups.</summary>
    private const int Groups = 42;

    /// <summary>Rows beyond a full bucket, for the draws that the coin p passes over.</summary>
    private const int Spare = 20;

    public static Dictionary<string, Func<Algorithm, bool, Trap>> ByName { get; } =
        new()
        {
            ["needs random draws"] = FullBuckets,
            ["needs the buckets"] = (_, _) => ShortBucket(),
            ["needs the top rows"] = (_, _) => Giants(),
            ["needs swaps"] = (_, _) => Rising(),
            ["needs failing rows drawn first"] = (_, _) => Flood(),
        };

    /// <summary>
    /// Rows of one group keep the bucket full while the rows of 20 others pass, and then their doubles.
    /// </summary>
    public static Trap Flood()
    {
        const int Deletions = 20;
        var flood = Run(group: 0, score: 1, rows: 800);
        var singles = EachGroup(Deletions, score: 1, rows: 1);
        int[] firstSingles = [.. Enumerable.Range(flood.Length, Deletions)];
        return new([.. flood, .. singles, .. flood, .. singles, .. flood], Deletions, firstSingles);
    }

    public double BestOf(IEnumerable<int> rows) =>
        rows.GroupBy(row => Rows[row].Group).Sum(group => group.Max(row => Rows[row].Score));

    /// <summary>A cut of no links adds nothing to f, but gets it treated as not monotone.</summary>
    public Sample Sample(bool monotone)
    {
        var constraint = Solvers.Sample.OneEach(Groups + 1, [.. Rows.Select(row => row.Group)]);
        var score = new ObjectiveSpec("score") { Column = "x" };
        var scores = NumberColumn.Of([.. Rows.Select(row => row.Score)], 1);
        var cut = new ObjectiveSpec("graph-cut").With(GraphCut.Redundancy, 1);
        var noLinks = SetColumn.Of(Rows.Select(_ => Enumerable.Empty<ulong>()));
        return monotone
            ? new(score, [scores], constraint)
            : new(new("mix") { Terms = [score, cut] }, [scores, noLinks], constraint);
    }

    /// <summary>Each group fills a bucket, so that only its drawn row is kept.</summary>
    private static Trap FullBuckets(Algorithm algorithm, bool monotone)
    {
        var cap = new Parameters(algorithm, Groups + 1, Groups + 1, Epsilon, monotone, null, 0).Cap;
        return new([.. Decoys(Groups + 1), .. EachGroup(Groups, score: 1, rows: cap + Spare)], Groups + 1, null);
    }

    /// <summary>Too few rows for a draw. The first row of each group is deleted.</summary>
    private static Trap ShortBucket()
    {
        var singles = EachGroup(Groups, score: 1, rows: 1);
        return new([.. singles, .. Decoys(Groups), .. singles], Groups, [.. Enumerable.Range(0, Groups)]);
    }

    /// <summary>One of d rows survives that are each worth far more than all the others.</summary>
    private static Trap Giants() =>
        new([.. Run(group: 0, score: 1e6, rows: 3), .. EachGroup(Groups, score: 1, rows: 1)], 3, [0, 1]);

    /// <summary>Cheap rows take every place before the dear ones come.</summary>
    private static Trap Rising() =>
        new([.. EachGroup(Groups, score: 1, rows: Spare), .. EachGroup(Groups, score: 1000, rows: Spare)], 1, []);

    /// <summary>They fill V_d, and only one of them can be picked.</summary>
    private static (int, double)[] Decoys(int rows) => Run(group: 0, score: 1.01, rows);

    private static (int, double)[] EachGroup(int groups, double score, int rows) =>
        [.. Enumerable.Range(1, groups).SelectMany(group => Run(group, score, rows))];

    private static (int, double)[] Run(int group, double score, int rows) =>
        [.. Enumerable.Repeat((group, score), rows)];
}
