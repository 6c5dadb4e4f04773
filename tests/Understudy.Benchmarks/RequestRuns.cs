using System.Diagnostics;
using System.Globalization;
using Understudy.Data;

namespace Understudy.Benchmarks;

/// <summary>Requests in process: from a reserve, and on a search's hits.</summary>
internal sealed class RequestRuns(Workbench bench)
{
    private const int Hits = 1000;
    private const int Width = 256;

    /// <summary>
    /// Maximal marginal relevance twice: with a column of similarities a pick, and with their whole matrix.
    /// </summary>
    private const string Relevance = """
        import time, numpy as np
        random = np.random.default_rng(0)
        vectors, scores = random.random((1000, 256), dtype=np.float32), random.random(1000)
        def rank(whole):
            unit = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
            matrix = unit @ unit.T if whole else None
            nearest, picks = np.zeros(1000), []
            for _ in range(10):
                worth = 0.5 * scores - 0.5 * nearest
                worth[picks] = -np.inf
                picks.append(int(worth.argmax()))
                nearest = np.maximum(nearest, matrix[picks[-1]] if whole else unit @ unit[picks[-1]])
        def seconds(whole):
            start = time.perf_counter()
            rank(whole)
            return time.perf_counter() - start
        for whole in False, True:
            print(1000 * np.median([seconds(whole) for _ in range(200)]))
        """;

    /// <summary>A viewer pages on, hiding all that was shown.</summary>
    public void Reserve()
    {
        var recipe = Recipe.Parse(File.ReadAllText(bench.PlacesRecipe)) with { Reserve = 65_536 };
        var summary = DataSource.FromFile(bench.Places).Summarize(recipe);
        var seen = new List<string>();
        var times = new List<double>();
        for (var page = 0; page < 50; page++)
        {
            Answer answer = null!;
            var seconds = Workbench.Seconds(() => answer = summary.Select(seen));
            times.AddRange(answer.Source == AnswerSource.Reserve ? [1000 * seconds] : []);
            seen.AddRange(answer.Items.Select(pick => pick.Id));
        }

        Console.WriteLine(
            $"reserve of {summary.Contents.Reserve!.Rows.Count:N0} rows, {times.Count} pages: first {times[0]:F0} ms, "
                + $"then median {Workbench.Quantile(times.Skip(1), 0.5):F0} ms and worst {times.Skip(1).Max():F0}"
        );
    }

    public async Task Rerank()
    {
        float[][] vectors = [.. Synthetic.Rows(Hits, Width)];
        var random = new Random(0);
        var scores = Array.ConvertAll(vectors, _ => random.NextDouble());

        double Milliseconds(double polish)
        {
            void Rank()
            {
                var mix = Objective.Mix(
                    normalize: true,
                    (1, Objective.FromScores(scores)),
                    (1, Objective.Diversity(vectors))
                );
                new SelectionProblem(Hits, mix, Constraint.Size(10)).SelectFromAll(options: new() { Polish = polish });
            }

            return 1000
                * Workbench.Quantile(
                    Enumerable.Range(0, 400).Select(_ => Workbench.Seconds(Rank)).ToList()[200..],
                    0.5
                );
        }

        Console.WriteLine(
            $"re-ranking {Hits} hits: {Milliseconds(1):F2} ms, and {Milliseconds(0):F2} without polishing"
        );
        using var python = Process.Start(
            new ProcessStartInfo("python3", ["-c", Relevance]) { RedirectStandardOutput = true }
        )!;
        var times = (await python.StandardOutput.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Console.WriteLine(
            Array.ConvertAll(times, time => double.Parse(time, CultureInfo.InvariantCulture))
                is [var byColumn, var byMatrix]
                ? $"  maximal marginal relevance in numpy: {byColumn:F2} ms by column, {byMatrix:F2} with the matrix"
                : "  python3 has no numpy here"
        );
    }
}
