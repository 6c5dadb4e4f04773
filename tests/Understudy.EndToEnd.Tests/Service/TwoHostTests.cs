using System.Collections.Concurrent;
using System.Diagnostics;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Service;

public sealed class TwoHostTests
{
    private const int Clients = 16;
    private const int DeletionsEach = 20;

    private readonly ConcurrentQueue<(long Began, string Version, string[] Ids)> served = new();
    private readonly ConcurrentDictionary<string, long> acknowledged = new();

    [Fact]
    public async Task Clients_ReadingAndDeletingDuringUploadsAndBuilds_AreNeverServedAnAcknowledgedDeletion()
    {
        await using var storage = await Emulator.StartAsync();
        await using var first = await Server.StartAsync(storage, ("ShardRows", "300"));
        await using var second = await Server.StartAsync(storage, ("ShardRows", "300"));
        var (rows, backstage) = (Sample.Rows(1200), new Backstage(storage.ConnectionString));
        var set = await DataSet
            .On(first)
            .WithAsync(Sample.Recipe("""{ "deletions": 40, "rehearse": false }"""), Sample.Csv(rows[..900]));
        DataSet[] hosts = [set, set with { Api = second.Api }];

        var uploading = UploadAsync(hosts, rows);
        await Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(client => Task.Run(() => UseAsync(hosts, client, uploading)))
                .Append(uploading)
        );

        Assert.Empty(
            served.SelectMany(reply =>
                reply.Ids.Where(id => acknowledged.TryGetValue(id, out var at) && at < reply.Began)
            )
        );
        Assert.True(
            served.Select(reply => reply.Version).Distinct().Count() > 1 && acknowledged.Count >= DeletionsEach,
            "Too little happened."
        );
        Assert.Equal(acknowledged.Count, (int)(await hosts[1].StatusAsync())["deletions"]!["total"]!);
        await set.Api.PostAsync($"{set.Route}/builds");
        Assert.Equal(rows.Length - acknowledged.Count, (int)(await hosts[1].ReadyAsync())["rows"]!);
        await backstage.AtRestAsync(set);
        var scan = await StorageScan.OfAsync(storage.ConnectionString);
        Assert.Empty(acknowledged.Keys.SelectMany(scan.PlacesOf));
    }

    /// <summary>Adds a file and repeats the first, on alternate hosts, each time waiting for a new summary.</summary>
    private static async Task UploadAsync(DataSet[] hosts, Row[] rows)
    {
        foreach (var (turn, (file, part)) in new[] { ("more.csv", rows[900..]), ("rows.csv", rows[..900]) }.Index())
        {
            var before = await hosts[turn].UploadAsync(Sample.Csv(part), file);
            await hosts[1 - turn].Api.PostAsync($"{hosts[0].Route}/builds");
            await Wait.ForAsync("a new summary", hosts[turn].StatusAsync, status =>
                (string?)status["version"] != (string?)before["version"]
            );
        }
    }

    /// <summary>
    /// Reads from one host and deletes on the other, so that each must learn of the other's deletions.
    /// </summary>
    private async Task UseAsync(DataSet[] hosts, int client, Task uploading)
    {
        for (var step = 0; !uploading.IsCompleted || step < 4 * DeletionsEach; step++)
        {
            var (reader, deleter) = (hosts[(client + step) % 2], hosts[(client + step + 1) % 2]);
            var began = Stopwatch.GetTimestamp();
            if (step % 16 == client)
            {
                var summary = await reader.SummaryAsync();
                served.Enqueue((began, summary.Version, [.. summary.Ids]));
                continue;
            }

            var answer = await reader.AnswerAsync();
            var picks = DataSet.Ids(answer);
            served.Enqueue((began, (string)answer["version"]!, picks));
            if (step % 4 == client % 4 && step < 4 * DeletionsEach && picks.Length > 0)
            {
                began = Stopwatch.GetTimestamp();
                var id = picks[client % picks.Length];
                answer = await deleter.DeleteAsync(id);
                acknowledged.TryAdd(id, Stopwatch.GetTimestamp());
                served.Enqueue((began, (string)answer["version"]!, DataSet.Ids(answer)));
                Assert.DoesNotContain(id, DataSet.Ids(answer));
            }
            else
            {
                await Task.Delay(100);
            }
        }
    }
}
