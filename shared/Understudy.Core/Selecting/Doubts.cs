using Understudy.Evaluating;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Selecting;

/// <param name="WithoutData">The same without ids.</param>
internal sealed record Doubt(string Warning, string WithoutData)
{
    public Doubt(string warning)
        : this(warning, warning) { }
}

/// <summary>
/// Looks at picks for signs that the recipe asks something else than was meant, or that a file was misread.
/// </summary>
internal sealed class Doubts(Solved solved, Evaluation evaluation)
{
    private const string OtherColumns = "Pick fewer, or name columns that tell the rows apart.";

    /// <summary>A gain of up to this share of the value counts as none.</summary>
    private const double Negligible = 1e-12;

    /// <summary>A pick dwarfs the rest if it lies so many times as far from the busiest pick as any of them.</summary>
    private const double Dwarfing = 10;

    /// <summary>With fewer rows for each pick, it is no wonder if some stand alone.</summary>
    private const int FewestRowsPerPick = 4;

    /// <summary>A penalty below this share of the gains does not part the picks.</summary>
    private const double LeastPenalty = 0.25;

    private readonly int[] picks = solved.Solution.Picks;
    private readonly double[] gains = evaluation.Gains;
    private readonly ObjectiveSpec? objective = solved.Source.Problem.Recipe.Objective;
    private readonly long rows = solved.Source.Summary?.DataRows ?? solved.Source.Rows.Count;

    /// <summary>Picking all rows is no choice.</summary>
    public IEnumerable<Doubt> All() =>
        picks.Length == 0 || picks.Length >= rows
            ? []
            : new[] { Idle() ?? OneWordEach(), Outliers(), Unsaturated(), Unparted() }.OfType<Doubt>();

    private Doubt? Idle()
    {
        var least = Negligible * Math.Abs(evaluation.Value);
        var kept = solved.Plan.Instance.Kept.ToHashSet();
        int[] idle =
        [
            .. Enumerable.Range(0, picks.Length).Where(at => Math.Abs(gains[at]) <= least && !kept.Contains(picks[at])),
        ];

        // A pick beyond every baseline gains nothing, and may still be the nearest to some rows.
        var served = idle.Length > 0 && evaluation.Cost() > 0 ? evaluation.Assignment!.Represented() : null;
        var count = idle.Count(place => served is null || served[place] == 0);
        return count switch
        {
            0 => null,
            1 => new($"1 of the {picks.Length} picks adds nothing, and so is arbitrary. {OtherColumns}"),
            _ => new($"{count} of the {picks.Length} picks add nothing, and so are arbitrary. {OtherColumns}"),
        };
    }

    private Doubt? OneWordEach() =>
        objective is { Column: not null }
        && objective.Type == Coverage.Type
        && picks.Length > 1
        && gains.All(gain => gain == 1)
            ? new($"Each pick adds just one word or label, so many other rows would do as well. {OtherColumns}")
            : null;

    private Doubt? Outliers()
    {
        string[] ids = [.. FarPicks().Select(pick => Names.Quote(solved.Source.Rows.Id(pick)))];
        const string Finding = "Some picks stand only for themselves, and lie far from all other rows";
        const string Cause = "Such a row may be a header, a total or a slip, and distorts standardized columns.";
        return ids.Length == 0 ? null : new($"{Finding}: {Names.List(ids)}. {Cause}", $"{Finding}. {Cause}");
    }

    /// <summary>Those that serve one row, and dwarf all that share a pick.</summary>
    private IEnumerable<int> FarPicks()
    {
        if (
            evaluation is not { IsPlain: true, Assignment: { Formula: PointFormula { HasCost: true } formula } served }
            || formula.Count < FewestRowsPerPick * picks.Length
        )
        {
            return [];
        }

        var places = served.Places;
        var sizes = new int[picks.Length];
        Array.ForEach(places, place => sizes[place]++);
        if (!sizes.Contains(1))
        {
            return [];
        }

        var fromBusiest = new double[formula.Count];
        var busiest = picks[Array.IndexOf(sizes, sizes.Max())];
        formula.From(solved.Source.Rows, [busiest])(0, formula.Count, fromBusiest, formula.Count);
        var reach = formula.Measure(fromBusiest.Where((_, client) => sizes[places[client]] > 1).Max());
        return places
            .Where((_, client) => reach > 0 && formula.Measure(fromBusiest[client]) > Dwarfing * reach)
            .Order()
            .Select(place => picks[place]);
    }

    private Doubt? Unsaturated()
    {
        var share = (double)picks.Length / rows;
        return objective?.Type == SaturatedCoverage.Type
            && picks.Length > 1
            && objective.Get(SaturatedCoverage.Alpha) > share
            ? new(
                FormattableString.Invariant($"The recipe's alpha is above {share:G2}, the share of the rows picked. ")
                    + "So few rows are ever covered enough, and the picks may all be alike. Set it below that share."
            )
            : null;
    }

    private Doubt? Unparted()
    {
        if (objective?.Type != GraphCut.Type || objective.Columns.Count == 0)
        {
            return null;
        }

        // What the last pick would lose if it were a copy of all the others.
        var penalty = 2 * objective.Get(GraphCut.Redundancy) * (picks.Length - 1);
        return penalty > 0 && penalty < LeastPenalty * gains[^1]
            ? new(
                "With so few picks among so many rows, graph-cut's redundancy weighs next to nothing, "
                    + "and the picks may all be alike. facility-location spreads them over the data."
            )
            : null;
    }
}
