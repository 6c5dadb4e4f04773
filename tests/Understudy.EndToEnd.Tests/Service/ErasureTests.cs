using System.Runtime.InteropServices;
using System.Text;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.EndToEnd.Tests.Service;

[Collection(nameof(SharedHost))]
public sealed class ErasureTests(SharedHost host)
{
    [Theory]
    [InlineData("centralized", 21)]
    [InlineData("streaming", 22)]
    public async Task Erase_PickedReferenceAndOutsideRows_LeavesNoMarkerInStorageOrLogs(string algorithm, int seed)
    {
        var rows = Sample.Rows(1200, seed);
        var set = await host.BuildAsync(rows, $$"""{ "algorithm": "{{algorithm}}", "deletions": 20 }""");
        var summary = await set.SummaryAsync();
        var (held, reference) = (summary.Contents.Rows.Keys, summary.Contents.Problem.Fit.Reference.Keys);
        var picked = rows.IntersectBy([summary.Select().Items[0].Id], row => row.Id).Single();
        var referenceOnly = rows.First(row =>
            reference.Contains(Hashing.Key(row.Id)) && !held.Contains(Hashing.Key(row.Id))
        );
        var outside = rows.First(row =>
            !reference.Contains(Hashing.Key(row.Id)) && !held.Contains(Hashing.Key(row.Id))
        );
        Row[] marked = [picked, referenceOnly, outside];
        await host.Backstage.AtRestAsync(set);
        var before = await host.ScanAsync();
        Assert.All(marked.SelectMany(Texts), text => Assert.NotEmpty(before.PlacesOf(text)));
        Assert.All(marked[..2], row =>
            Assert.Contains(Binaries(row).SelectMany(before.PlacesOf), place =>
                place.EndsWith("summary", StringComparison.Ordinal)
            )
        );

        await set.ErasedAsync(await set.DeleteAsync(marked.Select(row => row.Id)));

        await AssertGoneAsync(marked);
        Assert.Equal(Sample.Size, (await set.PicksAsync()).Length);
        await set.UploadAsync(Sample.Csv(rows));
        Assert.Equal(1197, (int)(await set.ReadyAsync())["rows"]!);
        await AssertGoneAsync(marked);
    }

    [Fact]
    public async Task Erase_RowOfALabelledSquare_LeavesNoTraceOfItsColumn()
    {
        string[] ids = [.. Enumerable.Range(0, 40).Select(_ => $"p{Guid.NewGuid():N}")];
        string Line(string id, int row) => $"{id},{string.Join(',', ids.Select((_, to) => Math.Abs(row - to)))}\n";
        var square = Encoding.UTF8.GetBytes($"id,{string.Join(',', ids)}\n{string.Concat(ids.Select(Line))}");
        var set = await DataSet.On(host.Server).WithAsync("""{ "constraint": { "size": 2 } }""", square);
        async Task AssertColumnGoneAsync()
        {
            await host.Backstage.AtRestAsync(set);
            var picks = (await set.AnswerAsync())["items"]!.AsArray();
            Assert.Empty((await host.ScanAsync()).PlacesOf(ids[5]));
            Assert.Equal(39, picks.Sum(pick => (double)pick!["represents"]!));
        }

        var deletion = await set.DeleteAsync(ids[5]);
        Assert.DoesNotContain(ids[5], deletion.ToJsonString());
        await set.ErasedAsync(deletion);

        await AssertColumnGoneAsync();
        var before = await set.StatusAsync();
        await set.UploadAsync(square);
        await set.RebuiltAsync(before);
        await AssertColumnGoneAsync();
    }

    [Fact]
    public async Task Erase_RowsOfTheReserveTheHoldoutAndTheRecipe_LeavesNoMarkerEvenIfARecipeNamesThemAgain()
    {
        var rows = Sample.Rows(1200, seed: 24);
        var keeping = $$"""{ "constraint": { "size": 6, "keep": ["{{rows[0].Id}}"] }, "deletions": 20 }""";
        var set = await host.BuildAsync(rows, keeping);
        var summary = (await set.SummaryAsync()).Contents;
        var understudy = summary.Rows.Id(summary.Incumbent!.Understudies.First(list => list.Length > 0)[0]);
        var outside = rows.ExceptBy([.. summary.Rows.Keys, .. summary.Problem.Fit.Reference.Keys], row =>
            Hashing.Key(row.Id)
        );
        var heldOut = outside.First(row => summary.Holdout!.Reference.Keys.Contains(Hashing.Key(row.Id)));
        Row[] marked = [rows[0], rows.Single(row => row.Id == understudy), heldOut];
        var state = await host.Backstage.AtRestAsync(set);
        var before = await host.ScanAsync();
        Assert.Contains($"datasets/{state.Summary!.Reserve!.Blob}", before.PlacesOf(heldOut.Note));
        Assert.Contains($"datasets/states/{set.Name}", before.PlacesOf(rows[0].Id));

        var deletion = await set.DeleteAsync(marked.Select(row => row.Id));
        Assert.DoesNotContain(rows[0].Id, (await set.StatusAsync()).ToJsonString());
        await set.ErasedAsync(deletion);

        await AssertGoneAsync(marked);
        await set.RebuiltAsync(await set.Api.PutAsync(set.Route, Sample.Recipe(keeping.Replace("6,", "5,"))));
        await AssertGoneAsync(marked);
        Assert.Equal(5, (await set.PicksAsync()).Length);
    }

    [Fact]
    public async Task Erase_DuringABuildThatBeganEarlier_HoldsAgainstIt()
    {
        var rows = Sample.Rows(900, seed: 23);
        var set = await host.BuildAsync(rows);
        var pick = (await set.PicksAsync())[0];
        await set.Api.PostAsync($"{set.Route}/builds");
        await Wait.ForAsync("the build", () => host.Backstage.StateAsync(set), state => state.Jobs >= 3);

        var deletion = await set.DeleteAsync(pick);

        await Wait.UntilAsync("the erasure", async () =>
        {
            var summary = await set.SummaryAsync();
            Assert.DoesNotContain(pick, (await set.PicksAsync()).Concat(summary.Ids));
            Assert.DoesNotContain(Hashing.Key(pick), summary.Contents.Problem.Fit.Reference.Keys);
            Assert.DoesNotContain(pick, (await set.Api.GetAsync($"{set.Route}/picture")).ToJsonString());
            return await set.ReceiptStateAsync(deletion) == "erased";
        });
        await AssertGoneAsync(rows.Single(row => row.Id == pick));
    }

    [Fact]
    public async Task Erase_Node_TakesItsKeyOutOfOtherNodesLinks()
    {
        const string Hub = "hub-of-the-erased-graph";
        var links = Enumerable
            .Range(0, 500)
            .Select(node => $"n{node} n{((node * 7) + 1) % 500}")
            .Concat(Enumerable.Range(0, 50).Select(node => $"{Hub} n{node * 10}"));
        var set = await host.NewDataSet()
            .WithAsync(
                """{ "input": { "format": "edges" }, "constraint": { "size": 3 } }""",
                Encoding.UTF8.GetBytes(string.Join('\n', links)),
                "links.txt"
            );
        var key = BitConverter.GetBytes(Hashing.Key(Hub));
        Assert.Contains(Hub, await set.PicksAsync());
        Assert.True(
            (await host.ScanAsync()).PlacesOf(key).Count(place => place.EndsWith(".rows", StringComparison.Ordinal)) > 1
        );

        await set.ErasedAsync(await set.DeleteAsync(Hub));

        var after = await host.ScanAsync();
        Assert.Empty(after.PlacesOf(Hub).Concat(after.PlacesOf(key)));
    }

    [Fact]
    public async Task Erase_RowThatAFailedBuildQuotes_LeavesNoQuoteAnywhere()
    {
        string[] rows =
        [
            "quoted-row-1,a,g1,1,2,3",
            "quoted-row-2,a,g2,3,2,1",
            "quoted-row-3,b,g1,2,2,2",
            "quoted-row-4,b,g2,0,2,1",
        ];
        var set = await host.BuildAsync(rows);
        await set.Api.PutAsync(
            set.Route,
            Sample.Recipe(
                """{ "constraint": { "quotas": [{ "column": "group" }], "keep": ["quoted-row-1", "quoted-row-3"] } }"""
            )
        );
        var status = await set.SettledAsync();
        var quoted = rows.Select(row => row.Split(',')[0]).First(((string)status["error"]!).Contains);
        Assert.Equal(("failed", 2), ((string?)status["state"], (await set.PicksAsync()).Length));
        Assert.DoesNotContain((await host.ScanAsync()).PlacesOf(quoted), place =>
            !place.StartsWith("datasets/", StringComparison.Ordinal)
        );

        var deletion = await set.DeleteAsync(quoted);

        Assert.DoesNotContain(quoted, (await set.StatusAsync()).ToJsonString());
        await set.ErasedAsync(deletion);
        Assert.Empty((await host.ScanAsync()).PlacesOf(quoted));
        Assert.DoesNotContain("quoted-row", host.Server.Log);
    }

    // A shard keeps a row's cells as text, one after the other.
    private static string[] Texts(Row row) => [row.Id, row.Note, row.VectorText.Replace(",", "")];

    private static byte[][] Binaries(Row row) =>
        [
            MemoryMarshal.AsBytes(row.Vector.AsSpan()).ToArray(),
            MemoryMarshal.AsBytes(Array.ConvertAll(row.Vector, value => (float)value).AsSpan()).ToArray(),
        ];

    private async Task AssertGoneAsync(params Row[] rows)
    {
        var scan = await host.ScanAsync();
        Assert.Empty(
            rows.SelectMany(Texts).SelectMany(scan.PlacesOf).Concat(rows.SelectMany(Binaries).SelectMany(scan.PlacesOf))
        );
        Assert.Empty(rows.SelectMany(row => scan.PlacesOf(BitConverter.GetBytes(Hashing.Key(row.Id)))));
        Assert.All(rows.SelectMany(Texts), text => Assert.DoesNotContain(text, host.Server.Log));
    }
}
