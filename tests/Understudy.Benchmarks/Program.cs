using System.Globalization;
using BenchmarkDotNet.Running;
using Understudy.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is ["kernels", .. var options])
{
    BenchmarkRunner.Run<KernelBenchmarks>(null, options);
    return 0;
}

if (args is ["pairs", var current, var earlier, var letters, .. var pairs])
{
    static Workbench Of(string path) => new(Path.GetFullPath(path), "samples/airports.csv", "samples/airports.json");
    var paired = new PairedRuns(Of(current), Of(earlier), letters).ByName;
    return await RunAsync(paired, pairs.Length > 0 ? pairs : [.. paired.Keys]);
}

if (args is not ["runs", var command, var places, var placesRecipe, .. var chosen])
{
    Console.Error.WriteLine(
        "Usage: kernels | runs UNDERSTUDY DATA RECIPE [RUN...] | pairs UNDERSTUDY EARLIER LETTERS [RUN...]"
    );
    Console.Error.WriteLine(
        "UNDERSTUDY is the published command. DATA and RECIPE are for the runs on a real file; "
            + "the rest make their own data."
    );
    return 2;
}

var workbench = new Workbench(Path.GetFullPath(command), places, placesRecipe);
var (offline, service) = (new OfflineRuns(workbench), new ServiceRuns(workbench));
Dictionary<string, Func<Task>> runs = new()
{
    ["kernel"] = () => Task.Run(OfflineRuns.Kernel),
    ["select"] = offline.SelectFromData,
    ["summarize"] = offline.Summarize,
    ["answer"] = offline.Answer,
    ["reserve"] = () => Task.Run(new RequestRuns(workbench).Reserve),
    ["rerank"] = new RequestRuns(workbench).Rerank,
    ["start"] = offline.SelectFromSummary,
    ["panel"] = new PanelRuns(workbench).Run,
    ["requests"] = service.Requests,
    ["storm"] = service.Storm,
    ["upload"] = service.Upload,
    ["ten-million"] = offline.TenMillion,
};
return await RunAsync(runs, chosen.Length > 0 ? chosen : [.. runs.Keys.SkipLast(1)]);

static async Task<int> RunAsync(Dictionary<string, Func<Task>> known, string[] names)
{
    if (names.Except(known.Keys).Any())
    {
        Console.Error.WriteLine($"The runs are {string.Join(", ", known.Keys)}.");
        return 2;
    }

    foreach (var name in names)
    {
        await known[name]();
    }

    return 0;
}
