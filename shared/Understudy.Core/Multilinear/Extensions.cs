using Understudy.Library;
using Understudy.Objectives;
using Understudy.Solvers;

namespace Understudy.Multilinear;

/// <summary>
/// Finds an objective's multilinear extension: a closed form where there is one that fits in memory, else samples.
/// </summary>
internal static class Extensions
{
    public static Extension Of(Instance instance)
    {
        var (rows, random) = (instance.Rows, new SeededRandom(instance.Seed, "extension"));
        return For(instance.Objective);

        Extension For(Oracle objective) =>
            objective switch
            {
                FacilityOracle facility when FacilityExtension.Fits(facility.Similarities, rows) =>
                    new FacilityExtension(facility.Similarities, facility.Scale, rows),
                MatrixOracle matrix when FacilityExtension.Fits(matrix.Similarities, rows) => new FacilityExtension(
                    matrix.Similarities,
                    1,
                    rows
                ),
                GraphCutOracle cut when GraphCutExtension.Fits(rows) => new GraphCutExtension(cut, rows),
                CoverageOracle coverage => new CoverageExtension(coverage, rows),
                ScoreOracle score => new ScoreExtension(score, rows),
                MixOracle mix => new MixExtension([.. mix.Terms.Select(term => (term.Weight, For(term.Oracle)))]),
                _ => new SampledExtension(
                    objective,
                    rows,
                    SampledExtension.SamplesFor(instance),
                    random,
                    instance.Cancellation
                ),
            };
    }
}
