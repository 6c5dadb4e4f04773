using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>For any objective: the mean over random sets, as many as a fixed amount of work allows.</summary>
internal sealed class SampledExtension(
    Oracle objective,
    int[] rows,
    int samples,
    SeededRandom random,
    CancellationToken cancellation
) : MultilinearExtension
{
    private const int MostSamples = 32;
    private const double Budget = 1e9;

    /// <summary>The samples for each step of an ascent.</summary>
    public static int SamplesFor(Instance instance) =>
        (int)
            Math.Clamp(
                Budget / FractionalSet.Steps / Math.Max(1, instance.Rows.Length * instance.Objective.Cost),
                1,
                MostSamples
            );

    public override double[] Gains(double[] chances)
    {
        // A row's draws are spread evenly over [0, 1) and dealt to the samples at random. Each sample is still a fair
        // draw of R, and together they hold the row as often as its chance says.
        var draws = Array.ConvertAll(chances, chance =>
            chance > 0 ? random.Shuffled(Enumerable.Range(0, samples)) : null
        );
        var means = new double[rows.Length];
        var inside = new List<int>();
        var outside = new List<int>();
        for (var sample = 0; sample < samples; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            inside.Clear();
            outside.Clear();
            for (var place = 0; place < rows.Length; place++)
            {
                (
                    draws[place] is { } draw && draw[sample] + random.NextDouble() < chances[place] * samples
                        ? inside
                        : outside
                ).Add(place);
            }

            var gains = objective
                .Start([.. inside.Select(place => rows[place])])
                .Gains([.. outside.Select(place => rows[place])]);
            for (var i = 0; i < gains.Length; i++)
            {
                means[outside[i]] += gains[i] / samples;
            }
        }

        return means;
    }
}
