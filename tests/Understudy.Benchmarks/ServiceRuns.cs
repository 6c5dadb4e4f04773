using System.Diagnostics;
using System.Text.Json.Nodes;
using Understudy.Primitives;

namespace Understudy.Benchmarks;

/// <summary>The service on Azurite. Clients, hosts and Azurite share the machine.</summary>
internal sealed class ServiceRuns(Workbench bench)
{
    private const int Clients = 16;
    private const int Exclusions = 50;

    public async Task Requests()
    {
        using var host = await Host.Start(bench, "--data-dir", NewFolder());
        var seconds = await host.Build(File.ReadAllText(bench.PlacesRecipe), bench.Places);
        Console.WriteLine($"service, {Path.GetFileName(bench.Places)}: upload to ready {seconds:F1} s");

        // Viewers hide what they were shown, so every request has Phase II to run.
        var seen = new List<string>();
        while (
            seen.Count < 4 * Exclusions
            && Picks(await host.Post("/selection", new { exclude = seen })) is { Length: > 0 } shown
        )
        {
            seen.AddRange(shown);
        }

        await Select(host, [.. seen], TimeSpan.FromSeconds(3));
        Console.WriteLine(
            $"POST selection, {Exclusions} exclusions, {Clients} clients: "
                + $"{await Select(host, [.. seen], TimeSpan.FromSeconds(10)):F0} a second"
        );

        // Twice the default budget, so that purges and rebuilds run meanwhile.
        var (picks, deleted, times) = (Picks(await host.Get("/selection")), new HashSet<string>(), new List<double>());
        while (times.Count < 100)
        {
            var start = Stopwatch.GetTimestamp();
            deleted.Add(picks[0]);
            picks = Without(deleted, await host.Post("/deletions", new { ids = picks[..1] }));
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            await Task.Delay(100);
        }

        Console.WriteLine(
            $"POST deletions, 100 of the first pick: median {Workbench.Quantile(times, 0.5):F0} ms, "
                + $"p99 {Workbench.Quantile(times, 0.98):F0} ms, worst {times.Max():F0} ms"
        );
    }

    /// <summary>
    /// Twenty deletions of shown picks a second, for a minute: far more than builds can keep up with.
    /// </summary>
    public async Task Storm()
    {
        using var host = await Host.Start(bench, "--data-dir", NewFolder());
        await host.Build(File.ReadAllText(bench.PlacesRecipe), bench.Places);
        var answers = new List<JsonNode> { await host.Get("/selection") };
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        var start = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(start).TotalSeconds < 60 && await ticks.WaitForNextTickAsync())
        {
            var shown = Picks(answers[^1]);
            answers.Add(await host.Post("/deletions", new { ids = new[] { shown[answers.Count % shown.Length] } }));
        }

        Console.WriteLine(
            $"{answers.Count - 1} deletions in a minute: "
                + $"{answers.Count(answer => Picks(answer).Length < Picks(answers[0]).Length)} short, "
                + $"{answers.Count(answer => (string?)answer["source"] == "reserve")} from the reserve, "
                + $"{answers.DistinctBy(answer => (string?)answer["version"]).Count() - 1} builds"
        );
    }

    public async Task Upload()
    {
        const int Rows = 1_000_000;
        var command = await bench.Summarize(Rows);
        using (var alone = await Host.Start(bench, "--data-dir", NewFolder()))
        {
            var seconds = await alone.Build(Workbench.Recipe(Workbench.Euclidean), bench.Data(Rows));
            Console.WriteLine(
                $"service, 1,000,000 rows: upload to ready {seconds:F1} s; the command took {command.Seconds:F1} s"
            );
        }

        var folder = NewFolder();
        using var first = await Host.Start(bench, "--data-dir", folder);
        using var second = await Host.Start(
            bench,
            "--storage",
            File.ReadAllText(Path.Combine(folder, "connection-string.txt")).Trim()
        );
        var before = (First: first.ProcessorTime, Second: second.ProcessorTime);
        var together = await first.Build(Workbench.Recipe(Workbench.Euclidean), bench.Data(Rows));
        var (mine, theirs) = (first.ProcessorTime - before.First, second.ProcessorTime - before.Second);
        Console.WriteLine(
            $"  with a second host: {together:F1} s, "
                + $"and it spent {theirs / (mine + theirs):P0} of the hosts' processor time"
        );
    }

    private static string[] Picks(JsonNode answer) =>
        [.. answer["items"]!.AsArray().Select(item => (string)item!["id"]!)];

    private static string[] Without(IEnumerable<string> gone, JsonNode answer) =>
        Picks(answer) is var picks && !picks.Intersect(gone).Any()
            ? picks
            : throw new InvalidOperationException("A row that is gone was served.");

    private static async Task<double> Select(Host host, string[] seen, TimeSpan duration)
    {
        var start = Stopwatch.GetTimestamp();
        var counts = await Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(async client =>
                {
                    var (random, count) = (new SeededRandom(client, "exclusions"), 0);
                    for (; Stopwatch.GetElapsedTime(start) < duration; count++)
                    {
                        var exclude = random.Shuffled(seen).Take(Exclusions).ToArray();
                        Without(exclude, await host.Post("/selection", new { exclude }));
                    }

                    return count;
                })
        );
        return counts.Sum() / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>An empty data directory. Those of earlier runs go first: each holds a copy of the data.</summary>
    private string NewFolder()
    {
        foreach (
            var old in Directory
                .GetDirectories(bench.Folder)
                .Where(old => Directory.GetLastWriteTimeUtc(old) < DateTime.UtcNow.AddMinutes(-5))
        )
        {
            Directory.Delete(old, recursive: true);
        }

        return Path.Combine(bench.Folder, $"storage-{Guid.NewGuid():N}");
    }
}
