using System.Diagnostics;
using Understudy.Data;

namespace Understudy.Benchmarks;

/// <summary>Runs beside what they are to be compared with: exact greedy, an earlier command, or FasterPAM.</summary>
/// <param name="letters">UCI's letter-recognition.data.</param>
internal sealed class PairedRuns(Workbench bench, Workbench earlier, string letters)
{
    private const int Million = 1_000_000;

    private const string FasterPam = """
        squares <- dist(read.csv(commandArgs(TRUE)[1], header = FALSE)[, -1])^2
        set.seed(1)
        cat(cluster::pam(squares, 40, variant = 'faster', keep.diss = FALSE)$objective[['swap']])
        """;

    public Dictionary<string, Func<Task>> ByName =>
        new()
        {
            ["tenth"] = Tenth,
            ["greedy"] = Greedy,
            ["summarize"] = Summarize,
            ["files"] = Files,
            ["reading"] = () => Task.Run(Reading),
            ["medoids"] = Medoids,
        };

    private static void Show(string what, Measured run) =>
        Console.WriteLine(
            $"{what}: {run.Seconds:F2} s, {run.PeakMiB:F0} MiB"
                + (run.Output["cost"] is { } cost ? $", cost {(double)cost:G6}" : "")
                + (run.Output["value"] is { } value ? $", value {(double)value:G8}" : "")
        );

    private async Task Tenth()
    {
        Task<Measured> Select(int rows, int times, params string[] more) =>
            bench.Measure(
                times,
                [
                    "select",
                    bench.Data(rows),
                    "--recipe",
                    bench.RecipeFile(Workbench.Euclidean),
                    "--size",
                    "10%",
                    .. more,
                ]
            );

        var exact = await Select(Million / 10, 1, "--solver", "greedy", "--reference", "all");
        var small = await Select(Million / 10, 3);
        var large = await Select(Million, 1);
        Show("a tenth of 100,000 rows, exact greedy", exact);
        Show($"the same in stages, at {exact.Seconds / small.Seconds:F1} times the speed", small);
        Show($"a tenth of 1,000,000 rows, in {large.Seconds / small.Seconds:F1} times that time", large);
    }

    private async Task Greedy()
    {
        var recipe = bench.RecipeFile(
            """{ "type": "facility-location", "metric": "cosine-squared" }""",
            """, "reference": "all" """
        );
        await BesideEarlier(
            "greedy, facility location, 20,000 rows",
            5,
            "select",
            bench.Data(20_000),
            "--recipe",
            recipe,
            "--solver",
            "greedy"
        );
        recipe = bench.RecipeFile("""{ "type": "feature-based", "curve": "sqrt" }""");
        await BesideEarlier(
            "greedy, feature-based, 200,000 rows",
            9,
            "select",
            bench.Data(200_000),
            "--recipe",
            recipe,
            "--solver",
            "greedy"
        );
    }

    private async Task Summarize()
    {
        Task Pair(string what, int times, string data, string recipe) =>
            BesideEarlier(
                $"summarize, {what}",
                times,
                "summarize",
                data,
                "--recipe",
                recipe,
                "--out",
                Path.Combine(bench.Folder, "paired.summary")
            );

        await Pair(Path.GetFileName(bench.Places), 3, bench.Places, bench.PlacesRecipe);
        await Pair("1,000,000 × 64", 1, bench.Data(Million), bench.RecipeFile(Workbench.Euclidean));
        await Pair("200,000 × 768", 1, bench.Data(200_000, 768), bench.RecipeFile(Workbench.Euclidean));
    }

    private async Task Files()
    {
        foreach (var (name, lines) in TextFiles.All(Million))
        {
            var path = Path.Combine(bench.Folder, name);
            await File.WriteAllLinesAsync(path, lines);
            await BesideEarlier($"inspect {name}", 7, "inspect", path);
        }
    }

    private void Reading()
    {
        var recipe = Recipe.Parse(Workbench.Recipe(Workbench.Euclidean, """, "rehearse": false, "polish": false"""));
        var data = DataSource.FromFile(bench.Data(Million)).Load(recipe, default);
        var workspace = new CountingWorkspace(data.Shards);
        double Times(long bytes) => (double)bytes / workspace.DataBytes;
        foreach (var (stage, traffic) in workspace.Measure(data.Recipe, new()))
        {
            Console.WriteLine(
                $"{stage}: {traffic.Rounds} rounds, {traffic.Tasks} tasks; {traffic.Reads} reads of "
                    + $"{Times(traffic.RowBytesRead):F2} times the data in rows and "
                    + $"{Times(traffic.OtherBytesRead):F2} in other values; "
                    + $"{traffic.Writes} writes of {Times(traffic.BytesWritten):F2} times the data"
            );
        }
    }

    private async Task Medoids()
    {
        Show(
            "40 medoids",
            await bench.Measure(
                3,
                "select",
                letters,
                "--header",
                "false",
                "--columns",
                "2..17",
                "--metric",
                "euclidean",
                "--scale",
                "none",
                "--size",
                "40"
            )
        );
        var start = Stopwatch.GetTimestamp();
        var script = new ProcessStartInfo("Rscript", ["-e", FasterPam.ReplaceLineEndings("; "), letters])
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(script)!;
        var cost = await process.StandardOutput.ReadToEndAsync();
        Console.WriteLine($"FasterPAM: {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s, cost {cost}");
    }

    private async Task BesideEarlier(string what, int times, params string[] arguments)
    {
        var before = await earlier.Measure(times, arguments);
        var now = await bench.Measure(times, arguments);
        Show($"{what}, earlier", before);
        Show($"the same now, at {before.Seconds / now.Seconds:F2} times the speed", now);
    }
}
