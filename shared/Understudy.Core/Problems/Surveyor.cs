using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>Surveys rows for a recipe, and makes the <see cref="Problem"/> of the result.</summary>
internal sealed class Surveyor(Recipe recipe, Model? own)
{
    /// <summary>So many of the rows that pass a filter tell whether they all lie far from the clients.</summary>
    private const int EligibleSample = 256;

    private readonly Term[] terms = own is null ? recipe.Objective!.TermsOver(ObjectiveFit.None) : [];
    private readonly RuleSurveyor rules = new(recipe, own);

    private readonly Eligibility eligibility = new(recipe);

    private readonly Sampler sampler = new(own is null ? recipe.Objective : null, recipe.Seed!.Value);

    public static Survey Nothing { get; } = new(0, RowBlock.Empty, [], RowBlock.Empty, Census.Empty);

    /// <summary>
    /// How many rows the sample needs: the reference, and for a stream enough to choose its probes from.
    /// </summary>
    public int SampleSize =>
        Math.Max(
            recipe.Algorithm == Algorithm.Centralized && !Normalizes ? 0 : Survey.SmallestSample,
            terms.Any(term => term.Spec.SumsOverReference || term.Spec.NeedsSpread) ? ReferenceSize(rules.MostPicks) : 0
        );

    /// <summary>Only a filter can leave no row near a client, since a client is near itself.</summary>
    private bool MayLackNearRows =>
        own is null
        && !eligibility.AdmitsAll
        && recipe.Objective!.Terms.Count == 0
        && FacilityLocation.FavoursOutliers(recipe.Objective);

    private bool Normalizes => own is null && recipe.Objective!.Normalizes;

    public static InvalidInputException NothingToPick() => new("The constraint allows none of the rows to be picked.");

    public Survey Add(Survey before, RowBlock block) =>
        block.Count == 0
            ? before
            : Merge(
                before,
                new(
                    block.Count,
                    SampleOf(block),
                    MomentsOf(block),
                    rules.BasisOf(eligibility.Filter(block)),
                    rules.CensusOf(block, eligibility)
                )
                {
                    Extremes = ExtremesOf(block),
                }
            );

    public Survey Merge(Survey first, Survey second) =>
        first.Rows == 0 ? second
        : second.Rows == 0 ? first
        : new(
            first.Rows + second.Rows,
            SampleOf(RowBlock.Concat(first.Sample, second.Sample)),
            [.. first.Moments.Zip(second.Moments, (mine, theirs) => mine.Merge(theirs))],
            first.Basis.Count == rules.MostPicks
                ? first.Basis
                : rules.BasisOf(RowBlock.Concat(first.Basis, second.Basis)),
            first.Census.Merge(second.Census, recipe.Constraint)
        )
        {
            Extremes = ExtremesOf(RowBlock.Concat(first.Extremes, second.Extremes)),
        };

    /// <param name="survey">Of the rows.</param>
    /// <param name="rank">A k to use in place of theirs, when more rows may follow.</param>
    /// <param name="afterDeletions">Whether rows may be missing that the minimums were set for.</param>
    public Problem Fit(Survey survey, int? rank = null, bool afterDeletions = false)
    {
        if (survey.Rows == 0)
        {
            throw new InvalidInputException("The data has no usable rows.");
        }

        if (recipe.Constraint.Share is not null)
        {
            var sized = recipe.ForRows(survey.Rows).ForSummary();
            var surveyor = new Surveyor(sized, own);
            var streams = recipe.Algorithm != Algorithm.Centralized;
            return surveyor.Fit(
                survey with
                {
                    Basis = surveyor.rules.BasisOf(survey.Basis),
                },
                streams ? sized.Constraint.Size : null,
                afterDeletions
            );
        }

        var (groups, mostPicks) = rules.Fit(survey, afterDeletions);
        if ((rank ?? mostPicks) == 0)
        {
            throw NothingToPick();
        }

        var count = Math.Min(survey.Sample.Count, ReferenceSize(recipe.Constraint.Size ?? mostPicks));
        var fit = own is null ? FitOf(survey, survey.Sample.Where(row => row < count)) : ObjectiveFit.None;
        return new(recipe, fit, groups, rank ?? mostPicks, survey.Rows, own);
    }

    private ObjectiveFit FitOf(Survey survey, RowBlock reference)
    {
        var totalSize = sampler.HasDemand ? survey.Moments[^1].Means[0] * survey.Rows : survey.Rows;
        var fit = ObjectiveFit.Of(recipe.Objective!, reference, survey.Rows, survey.Moments, recipe.Input);
        var weighed = sampler.Weighed(fit, totalSize);
        var ordered = recipe.PolishEffort > 0 ? sampler.ForPolishing(weighed) : sampler.WithoutChanceOutliers(weighed);
        return MayLackNearRows ? BaselineWidening.Of(recipe.Objective!, ordered, survey.Extremes) : ordered;
    }

    private RowBlock ExtremesOf(RowBlock block)
    {
        if (MayLackNearRows && block.Count > 0)
        {
            var eligible = eligibility.RowsOf(block);
            return block.Take(Ranking.First(block, eligible, recipe.Seed!.Value, Ranking.Sample, EligibleSample));
        }

        if (!Normalizes || block.Count == 0)
        {
            return RowBlock.Empty;
        }

        IEnumerable<int> Of(Term score)
        {
            var falling = Ranking.Descending(block.Numbers(score.Slot).Singles(), block.Keys).ToArray();
            return rules.MatroidOver(block).Fill(falling.Where(eligibility.Of(block).Invoke)).Append(falling[^1]);
        }

        return block.Take([.. terms.Where(term => term.Spec.Type == Score.Type).SelectMany(Of).Distinct()]);
    }

    private Moments[] MomentsOf(RowBlock block)
    {
        var ofTerms = Array.ConvertAll(terms, term =>
            term.Spec.Type.Scaling(term.Spec) is null ? Moments.None : Moments.Of(block.Numbers(term.Slot))
        );
        return sampler.HasDemand ? [.. ofTerms, Moments.Of(new DenseColumn<double>(sampler.Sizes(block), 1))] : ofTerms;
    }

    private int ReferenceSize(int size) =>
        recipe.Reference ?? recipe.PlanLimits.ReferenceRows(size);

    private RowBlock SampleOf(RowBlock block)
    {
        // One row is kept even so, since joining samples is what notices shards of different widths.
        if (SampleSize == 0)
        {
            return block.Take([0]);
        }

        // A stream may repeat an id; its later row stands.
        int[] rows = recipe.Algorithm == Algorithm.Centralized ? block.AllRows() : [.. block.Numbering().Values];
        return sampler.First(block, rows, SampleSize);
    }
}
