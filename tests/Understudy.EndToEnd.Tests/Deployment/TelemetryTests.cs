using System.Collections.Concurrent;
using System.IO.Compression;
using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;
using Understudy.EndToEnd.Tests.Storage;
using Understudy.Storage;
using Understudy.Storage.Jobs;

namespace Understudy.EndToEnd.Tests.Deployment;

/// <summary>What the worker sends to Application Insights, caught by a collector on loopback.</summary>
public sealed class TelemetryTests
{
    private const string KeyInQuery = "key-in-the-query";
    private const string KeyInHeader = "key-in-the-header";
    private const string BadCell = "no-number-at-all";

    private readonly ConcurrentQueue<string> received = new();

    [Fact]
    public async Task Export_OfAnAnswerAndARefusedFile_HoldsNoKeyIdOrCell()
    {
        var rows = Sample.Rows(Sample.Size);
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "set");
        await bench.UploadAsync(Sample.Recipe(), Sample.Csv(rows));
        await bench.WorkAsync();
        await bench.UploadAsync(Sample.Recipe(), Sample.Csv([$"{rows[0].Id},a,g,1,{BadCell},3"]), "bad.csv");
        var ingestion = (await bench.Get<Scheduler>().NextAsync(await bench.ClaimAsync(), 0, default))!.Job!;
        await using var collector = await LoopbackServer.StartAsync(HttpProtocols.Http1, CollectAsync);
        using var spool = new TempFolder();
        await using var worker = await Worker.StartAsync([
            (StorageAccount.Connection, storage.ConnectionString),
            ("TMPDIR", spool.Path),
            .. ExportingOnlyTo(collector.Urls.Single()),
        ]);
        await worker.LoadAsync("Selection", "StoreFile");

        var answer = await worker.PostAsync(
            "Selection",
            bench.Name,
            $"selection?code={KeyInQuery}",
            new { exclude = new[] { rows[0].Id } },
            ("x-functions-key", KeyInHeader)
        );
        await worker.RunActivityAsync("StoreFile", "file", new JobPart(ingestion, 0));

        Assert.Equal(HttpStatusCode.OK, answer.Status);
        Assert.Contains(rows[1].Note, answer.Text);

        // On stopping, the exporter sends what it still holds, or spools it for the next start.
        await worker.StopAsync();
        var spooled = Directory.GetFiles(spool.Path, "*.*", SearchOption.AllDirectories).Select(File.ReadAllText);
        var exported = string.Join('\n', received.Concat(spooled));
        string[] logMetricAndTrace = ["bad.csv, line 2", "understudy.answer.duration", "RemoteDependencyData"];
        Assert.All(logMetricAndTrace, expected => Assert.Contains(expected, exported));
        string[] secrets = [KeyInQuery, KeyInHeader, BadCell, .. rows.SelectMany(row => new[] { row.Id, row.Note })];
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, exported));
        Assert.Single(exported.Split('\n').Distinct(), line => line.Contains("MessageData", StringComparison.Ordinal));
    }

    // The exporter's reports about itself would go to Azure. They are off, and a proxy would catch any other request.
    private static (string, string)[] ExportingOnlyTo(string collector) =>
        [
            (
                "APPLICATIONINSIGHTS_CONNECTION_STRING",
                $"InstrumentationKey={Guid.NewGuid()};IngestionEndpoint={collector};LiveEndpoint={collector}"
            ),
            ("APPLICATIONINSIGHTS_STATSBEAT_DISABLED", "true"),
            ("APPLICATIONINSIGHTS_SDKSTATS_DISABLED", "true"),
            ("APPLICATIONINSIGHTS_SDKSTATS_DISABLED_ALL", "true"),
            ("http_proxy", collector),
            ("https_proxy", collector),
            ("no_proxy", "127.0.0.1,localhost"),
            ("OTEL_TRACES_SAMPLER", "microsoft.fixed_percentage"),
            ("OTEL_TRACES_SAMPLER_ARG", "1"),
        ];

    private async Task CollectAsync(HttpContext call)
    {
        var isZipped = call.Request.Headers.ContentEncoding == "gzip";
        using var body = new StreamReader(
            isZipped ? new GZipStream(call.Request.Body, CompressionMode.Decompress) : call.Request.Body
        );
        received.Enqueue(await body.ReadToEndAsync());
    }
}
