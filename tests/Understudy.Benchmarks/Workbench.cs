using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Understudy.Benchmarks;

internal sealed record Measured(double Seconds, double PeakMiB, JsonNode Output);

/// <summary>The command under test, and the files that the runs share. Made-up data is kept between runs.</summary>
internal sealed class Workbench(string command, string places, string placesRecipe)
{
    public const string Euclidean = """{ "type": "facility-location", "metric": "euclidean" }""";

    public string Folder { get; } =
        Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), "understudy-benchmarks")).FullName;

    public string Places => places;

    public string PlacesRecipe => placesRecipe;

    public static double Seconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[Math.Min(sorted.Length - 1, (int)(share * sorted.Length))];
    }

    public static string Recipe(string objective, string more = "") =>
        $$"""{ "objective": {{objective}}, "constraint": { "size": 100 }, "deletions": 100, "seed": 1{{more}} }""";

    public string Data(int rows, int width = Synthetic.Width)
    {
        var path = Path.Combine(Folder, width == Synthetic.Width ? $"{rows}.npy" : $"{rows}x{width}.npy");
        if (!File.Exists(path))
        {
            Synthetic.WriteNpy(path + ".part", rows, width);
            File.Move(path + ".part", path);
        }

        return path;
    }

    public string RecipeFile(string objective, string more = "")
    {
        var path = Path.Combine(Folder, "recipe.json");
        File.WriteAllText(path, Recipe(objective, more));
        return path;
    }

    public string SummaryOf(int rows) => Path.Combine(Folder, $"{rows}.summary");

    public Task<Measured> Summarize(int rows, int times = 1, string more = "") =>
        Measure(times, "summarize", Data(rows), "--recipe", RecipeFile(Euclidean, more), "--out", SummaryOf(rows));

    public Process Start(params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(command, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;

    /// <summary>
    /// The whole process, from its start to its exit: the run of median time, with the highest peak of memory.
    /// </summary>
    public async Task<Measured> Measure(int times, params string[] arguments)
    {
        var runs = new List<Measured>();
        while (runs.Count < times)
        {
            var (start, peak) = (Stopwatch.GetTimestamp(), 0L);
            using var process = Start([.. arguments, "--json"]);
            var (output, errors, exit) = (
                process.StandardOutput.ReadToEndAsync(),
                process.StandardError.ReadToEndAsync(),
                process.WaitForExitAsync()
            );
            while (await Task.WhenAny(exit, Task.Delay(20)) != exit)
            {
                peak = Math.Max(peak, PeakOf(process));
            }

            var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            runs.Add(
                process.ExitCode == 0
                    ? new(seconds, peak / 1048576.0, JsonNode.Parse(await output)!)
                    : throw new InvalidOperationException(
                        $"{arguments[0]} exited with {process.ExitCode}: {await errors}"
                    )
            );
        }

        return runs.OrderBy(run => run.Seconds).ElementAt(times / 2) with
        {
            PeakMiB = runs.Max(run => run.PeakMiB),
        };
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
