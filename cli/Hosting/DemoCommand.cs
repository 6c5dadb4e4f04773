using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using Understudy.Cli.Output;
using Understudy.LocalHost;
using Understudy.Recipes;

namespace Understudy.Cli.Hosting;

/// <summary>
/// <c>understudy demo</c>: the whole job on the sample, through the service's own routes, in storage that is thrown
/// away.
/// </summary>
internal static class DemoCommand
{
    private const string Sample = "airports.csv";
    private const int PicksErased = 3;

    private static bool IsWatched => !Console.IsOutputRedirected && !Console.IsInputRedirected;

    public static int Run(int port) =>
        Foreground.Run(async stopping =>
        {
            var storage = Directory.CreateTempSubdirectory("understudy-demo-");
            try
            {
                Screen.Line("Starting the service on this machine…");
                var options = new ServeOptions(new IPEndPoint(IPAddress.Loopback, port), storage.FullName)
                {
                    Log = LogDetail.Warnings,
                };
                await using var service = await LocalService.StartAsync(options, Messages.Note, stopping);
                using var airports = new DataSetClient(service.Address, "airports", stopping);
                await SummarizeAsync(airports);
                await ErasePicksAsync(airports, stopping);
                if (IsWatched)
                {
                    Screen.Line($"Hide and erase more, or drop in a file of your own, at {service.Address}api/ui");
                    Screen.Line("Ctrl+C stops the service and discards its data; 'understudy serve' keeps it.");
                    await service.RunAsync(stopping);
                }
            }
            finally
            {
                storage.Delete(recursive: true);
            }
        });

    private static StreamContent Embedded(string name) =>
        new(typeof(DemoCommand).Assembly.GetManifestResourceStream(name)!);

    private static async Task SummarizeAsync(DataSetClient airports)
    {
        Screen.Line(
            $"Uploading {Sample}. The aim: 10 airports, at most one a state, with one of them near every other airport."
        );
        await airports.CallAsync(HttpMethod.Put, "", Embedded("airports.json"));
        await airports.CallAsync(HttpMethod.Put, $"/files/{Sample}", Embedded(Sample));
        var status = await airports.WaitUntilBuiltAsync(Messages.Progress);
        var kept = (int)status["summary"]!["rows"]!;
        var rows = (int)status["rows"]!;
        Screen.Line($"The summary keeps {kept:N0} of the {rows:N0} rows. Every answer below comes from it alone.");
    }

    private static async Task ErasePicksAsync(DataSetClient airports, CancellationToken stopping)
    {
        var first = await airports.CallAsync(HttpMethod.Get, "/selection");
        Show(first, first);

        var answer = first;
        for (int turn = 0; turn < PicksErased; turn++)
        {
            await Task.Delay(IsWatched ? 1200 : 0, stopping);
            var before = answer;
            var leaving = Picks(answer).IntersectBy(Picks(first).Select(Id), Id).First();
            var took = Stopwatch.StartNew();
            answer = await airports.DeleteAsync(Id(leaving));
            Screen.Line($"Deleted {Label(leaving)}, and picked again in {took.ElapsedMilliseconds} ms.");
            var newcomers = Newcomers(before, answer).ToList();
            Screen.Line(
                $"  Stepping in: {string.Join("; ", newcomers.Select(Label))}. "
                    + $"The other {Picks(answer).Length - newcomers.Count} stay."
            );
        }

        Show(answer, first);
        await airports.WaitUntilErasedAsync((string)answer["receipt"]!);
        Screen.Line("The deleted rows are now erased from storage.");
    }

    private static void Show(JsonNode answer, JsonNode first)
    {
        var newcomers = Newcomers(first, answer).ToHashSet();
        Screen.Line();
        Screen.Table(
            ["#", "iata", "name", "city", "state", "stands for"],
            Picks(answer)
                .Select(
                    (pick, index) =>
                        new[]
                        {
                            newcomers.Contains(pick) ? $"new {index + 1}" : $"{index + 1}",
                            Id(pick),
                            Field(pick, "name"),
                            Field(pick, "city"),
                            Field(pick, "state"),
                            $"{(double)pick["represents"]!:N0}",
                        }
                ),
            isNumber: column => column is 0 or 5
        );
        Screen.Line(
            QualityWords.Distance(
                (double)answer["cost"]!,
                (double?)answer["costFloor"],
                Metric.Geo,
                (bool)answer["estimated"]!
            )
        );

        Screen.Line();
    }

    private static JsonNode[] Picks(JsonNode answer) => [.. answer["items"]!.AsArray().OfType<JsonNode>()];

    private static IEnumerable<JsonNode> Newcomers(JsonNode before, JsonNode after) =>
        Picks(after).ExceptBy(Picks(before).Select(Id), Id);

    private static string Id(JsonNode pick) => (string)pick["id"]!;

    private static string Field(JsonNode pick, string column) => (string?)pick["fields"]![column] ?? "";

    private static string Label(JsonNode pick) => $"{Id(pick)} ({Field(pick, "city")}, {Field(pick, "state")})";
}
