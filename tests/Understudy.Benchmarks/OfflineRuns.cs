using Understudy.Data;
using Understudy.Pipeline;

namespace Understudy.Benchmarks;

/// <summary>Whole runs of the command and the library, with k = d = 100.</summary>
internal sealed class OfflineRuns(Workbench bench)
{
    private const int Million = 1_000_000;

    public static void Kernel()
    {
        foreach (var dimensions in (int[])[64, 768])
        {
            var (kernel, gains, peak) = KernelSeconds(dimensions);
            Console.WriteLine(
                $"kernel, {dimensions} dimensions: {kernel.Flops / gains / 1e9:F0} GFLOP/s, "
                    + $"{peak / gains:P0} of a multiply-add loop's {kernel.Flops / peak / 1e9:F0}"
            );
        }
    }

    public async Task SelectFromData()
    {
        var recipe = bench.RecipeFile(
            """{ "type": "facility-location", "metric": "cosine-squared" }""",
            """, "reference": "all" """
        );
        Show(
            "select, facility location, 20,000 rows",
            await bench.Measure(5, "select", bench.Data(20_000), "--recipe", recipe)
        );
        recipe = bench.RecipeFile("""{ "type": "feature-based", "curve": "sqrt" }""");
        Show(
            "select, feature-based, 200,000 rows",
            await bench.Measure(5, "select", bench.Data(200_000), "--recipe", recipe)
        );
    }

    public async Task Summarize()
    {
        var (small, large) = (await bench.Summarize(Million / 10, 3), await bench.Summarize(Million, 3));
        var (kernel, gains, _) = KernelSeconds(Synthetic.Width);
        var pass = gains * Million / kernel.Rows;
        Show("summarize, 100,000 rows", small);
        Show("summarize, 1,000,000 rows", large);
        Console.WriteLine(
            $"  that is {large.Seconds / pass:F1} kernel passes of {pass:F2} s, "
                + $"and {large.Seconds / small.Seconds:F1} times 100,000 rows"
        );
    }

    public async Task TenMillion()
    {
        Show("summarize, 10,000,000 rows", await bench.Summarize(10 * Million));
        Show(
            "summarize, 10,000,000 rows, streaming",
            await bench.Summarize(10 * Million, more: """, "algorithm": "streaming" """)
        );
    }

    public async Task Answer()
    {
        await bench.Summarize(Million);
        using var file = File.OpenRead(bench.SummaryOf(Million));
        var summary = Summary.Load(file);
        string[] picks = [];
        var cold = Workbench.Seconds(() => picks = [.. summary.Select().Items.Select(item => item.Id)]);
        double[] Milliseconds(IEnumerable<string> ids) =>
            [.. ids.Select(id => 1000 * Workbench.Seconds(() => summary.Select([id])))];

        _ = Milliseconds([.. picks, .. picks, .. picks]);
        var (touched, untouched) = (Milliseconds(picks), Milliseconds(summary.Ids.Except(picks).Take(100)));
        var data = DataSource.FromFile(bench.Data(Million)).Load(summary.Recipe, default);
        var recomputing = Workbench.Seconds(() =>
            Engine.SelectAll(data.Shards, data.Recipe, new() { Exclude = picks[..1] }, default)
        );
        var median = Workbench.Quantile(touched, 0.5);
        Console.WriteLine(
            $"Phase II, {summary.Ids.Count} rows: first answer {1000 * cold:F0} ms; "
                + $"a pick deleted, median {median:F2} ms and worst {touched.Max():F2}; "
                + $"no pick touched {Workbench.Quantile(untouched, 0.5):F2} ms; recomputing {recomputing:F1} s, "
                + $"{1000 * recomputing / median:N0} times the median"
        );
    }

    public async Task SelectFromSummary()
    {
        var summary = Path.Combine(bench.Folder, "places.summary");
        var built = await bench.Measure(3, "summarize", bench.Places, "--recipe", bench.PlacesRecipe, "--out", summary);
        Show($"summarize, {Path.GetFileName(bench.Places)}", built);
        Show("select from that summary", await bench.Measure(21, "select", summary));
    }

    private static void Show(string what, Measured run) =>
        Console.WriteLine(
            $"{what}: {run.Seconds:F3} s, {run.PeakMiB:F0} MiB"
                + (
                    run.Output["value"] is { } value
                        ? $", value {(double)value:F3}"
                        : $", {run.Output["ids"]!.AsArray().Count} rows kept"
                )
        );

    /// <summary>The two take turns, so that a busy spell slows both.</summary>
    private static (KernelBenchmarks Kernel, double Gains, double Peak) KernelSeconds(int dimensions)
    {
        var kernel = new KernelBenchmarks { Dimensions = dimensions };
        kernel.Prepare();
        var turns = Enumerable
            .Range(0, 15)
            .Select(_ =>
                (Gains: Workbench.Seconds(() => kernel.Gains()), Peak: Workbench.Seconds(() => kernel.MultiplyAdds()))
            )
            .ToList();
        return (
            kernel,
            Workbench.Quantile(turns.Select(turn => turn.Gains), 0.5),
            Workbench.Quantile(turns.Select(turn => turn.Peak), 0.5)
        );
    }
}
