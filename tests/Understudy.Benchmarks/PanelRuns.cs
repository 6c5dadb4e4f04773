using Understudy.Primitives;

namespace Understudy.Benchmarks;

/// <summary>A panel of 100 that mirrors 30,000 people by four columns, whose groups cross and go together.</summary>
internal sealed class PanelRuns(Workbench bench)
{
    private const int People = 30_000;

    private static readonly (string Column, int Groups)[] Columns =
    [
        ("age", 7),
        ("region", 12),
        ("school", 5),
        ("sex", 2),
    ];

    public async Task Run()
    {
        var data = Path.Combine(bench.Folder, "people.csv");
        await File.WriteAllLinesAsync(data, Lines());
        await Run(data, "--objective", "score", "--column", "score");
        await Run(data, "--objective", "facility-location", "--columns", "v0..v3");
    }

    private static IEnumerable<string> Lines()
    {
        var random = new SeededRandom(0, "panel");
        yield return $"{string.Join(',', Columns.Select(column => column.Column))},score,v0,v1,v2,v3";
        for (var row = 0; row < People; row++)
        {
            // One trait bears on every column, so the best rows crowd into a few groups.
            var trait = random.NextDouble();
            double[] views = [.. Columns.Select(_ => (0.4 * trait) + (0.6 * Math.Pow(random.NextDouble(), 2)))];
            var groups = Columns.Select((column, at) => (int)(views[at] * column.Groups));
            var score = Math.Exp(2 * trait) * random.NextDouble();
            yield return string.Join(
                ',',
                [.. groups.Select(group => $"{group}"), .. views.Prepend(score).Select(number => $"{number:F4}")]
            );
        }
    }

    private async Task Run(string data, params string[] objective)
    {
        var path = Path.Combine(bench.Folder, "people.summary");
        var columns = string.Join(',', Columns.Select(column => column.Column));
        string[] recipe = [.. objective, "--size", "100", "--proportional", columns, "--seed", "1"];
        var selected = await bench.Measure(3, ["select", data, .. recipe]);
        var built = await bench.Measure(1, ["summarize", data, .. recipe, "--out", path]);

        using var file = File.OpenRead(path);
        var summary = Summary.Load(file);
        string[] picks = [.. summary.Select().Items.Select(item => item.Id)];
        double[] Milliseconds() => [.. picks.Select(id => 1000 * Workbench.Seconds(() => summary.Select([id])))];

        var whole = picks.Count(id => summary.Select([id]) is { Items.Count: 100, Unmet.Count: 0 });
        var times = Milliseconds();
        var picked = selected.Output["items"]!.AsArray().Count;
        var unmet = selected.Output["unmet"]!.AsArray().Count;
        Console.WriteLine(
            $"panel, {objective[1]}: from data {selected.Seconds:F2} s, {picked} picks, {unmet} unmet; "
                + $"summarize {built.Seconds:F1} s, {summary.Ids.Count} rows; "
                + $"a replacement, median {Workbench.Quantile(times, 0.5):F1} ms and worst {times.Max():F1}, "
                + $"{whole} of {picks.Length} within every rule"
        );
    }
}
