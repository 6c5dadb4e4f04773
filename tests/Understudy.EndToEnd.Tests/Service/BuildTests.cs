using System.Text;
using System.Text.Json;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Functions.Orchestration;

namespace Understudy.EndToEnd.Tests.Service;

[Collection(nameof(SharedHost))]
public sealed class BuildTests(SharedHost host)
{
    [Theory]
    [InlineData("""{ "deletions": 4 }""")]
    [InlineData("""{ "algorithm": "streaming" }""")]
    public async Task Build_SameRowsAndSeed_GivesTheCommandsSummary(string changes)
    {
        var (recipe, data) = (Sample.Recipe(changes), Sample.Csv(Sample.Rows(900)));

        var set = await host.NewDataSet().WithAsync(recipe, data);

        SummaryCheck.AssertSame(await SummaryCheck.OfCommandAsync(recipe, data), await set.SummaryAsync());
    }

    [Fact]
    public async Task Build_GapsAndIdsRepeatedAcrossShards_WarnsAndGivesTheCommandsSummary()
    {
        var rows = Sample.Rows(500);
        var data = Sample.Csv([.. rows, rows[3] with { Vector = [9, 9, 9] }, $"{rows[4].Id},gap,g1,NA,1,1"]);

        var set = await host.NewDataSet().WithAsync(Sample.Recipe(), data);

        var status = await set.StatusAsync();
        Assert.Equal(499, (int)status["rows"]!);
        Assert.Collection(
            status["warnings"]!.AsArray().Select(warning => (string)warning!),
            warning => Assert.Matches("^rows.csv: Skipped 1 row.*line 503", warning),
            warning => Assert.StartsWith("2 rows have ids that come again", warning)
        );
        SummaryCheck.AssertSame(await SummaryCheck.OfCommandAsync(Sample.Recipe(), data), await set.SummaryAsync());
    }

    [Theory]
    [InlineData("centralized")]
    [InlineData("streaming")]
    public async Task Build_ChosenUnitsAndFilledGaps_GivesTheCommandsSummary(string algorithm)
    {
        var recipe = $$"""{ "algorithm": "{{algorithm}}", "deletions": 4, "seed": 1 }""";
        var shops = Enumerable
            .Range(0, 400)
            .Select(row => $"s{row},${row * 7 % 90}.50,{(row % 4 == 0 ? "" : $"{row * row % 61} kg")}\n");
        var data = Encoding.UTF8.GetBytes("id,price,weight\n" + string.Concat(shops));

        var set = await host.NewDataSet().WithAsync(recipe, data);

        var status = await set.StatusAsync();
        Assert.Equal(400, (int)status["rows"]!);
        Assert.True((bool)status["recipe"]!["input"]!["doubt"]!);
        Assert.Equal("kg", (string?)status["recipe"]!["input"]!["units"]!["weight"]);
        SummaryCheck.AssertSame(await SummaryCheck.OfCommandAsync(recipe, data), await set.SummaryAsync());
    }

    [Fact]
    public async Task Build_Centralized_ScoresSeveralLevelsInOneRoundAndLeavesOnlyWhatTheStateNames()
    {
        var set = await host.BuildAsync(Sample.Rows(900));

        var state = await host.Backstage.AtRestAsync(set);
        var rounds = await host.Backstage.RoundsAsync(state);
        Assert.Contains(rounds, round =>
            round.Plan.Tasks.Select(task => task.Level).OfType<int>().Distinct().Count() > 1
        );
        Assert.Equal(
            rounds.Sum(round => round.Plan.Tasks.Length),
            (await host.Backstage.HistoryAsync(state)).Count(entry => entry.GetString("Name") == "RunTask")
        );
        Assert.Equal(
            (await set.SummaryAsync()).Buckets.Select(bucket => (bucket.Threshold, bucket.Rows.Length, bucket.Draws)),
            (await set.Api.GetAsync($"{set.Route}/buckets"))
                .AsArray()
                .Select(level => ((double)level!["threshold"]!, (int)level["size"]!, (int)level["draws"]!))
        );
        Assert.Equal(state.Blobs().Order(), (await host.Backstage.BlobsAsync(state.Folder())).Order());
    }

    [Fact]
    public async Task Build_OfManyRounds_GoesOnWithAnEmptyHistoryToTheCommandsSummary()
    {
        var recipe = Sample.Recipe(
            """{ "epsilon": 0.02, "deletions": 0, "constraint": { "size": 100 }, "rehearse": false }"""
        );
        var data = Sample.Csv(Sample.Rows(200));

        var set = await host.NewDataSet().WithAsync(recipe, data);

        var history = await host.Backstage.HistoryAsync(await host.Backstage.AtRestAsync(set));
        var starts = history
            .Where(entry => entry.GetString("EventType") == "ExecutionStarted")
            .Select(entry => entry.GetString("Input"));
        Assert.Contains(starts, start => JsonSerializer.Deserialize<Position>(start)!.LastJob > 0);
        SummaryCheck.AssertSame(await SummaryCheck.OfCommandAsync(recipe, data), await set.SummaryAsync());
    }

    [Fact]
    public async Task Upload_PlainBlobWithoutRecipe_GetsASuggestedOne()
    {
        var set = host.NewDataSet();
        var uploads = host.Backstage.Account.Uploads;

        await uploads.UploadBlobAsync($"{set.Name}/rows.csv", new BinaryData(Sample.Csv(Sample.Rows(120))));

        // The data set is known at once, though a quick build may be over.
        Assert.Matches("^(building|ready)$", (string?)(await set.StatusAsync())["state"]);
        var status = await set.ReadyAsync();
        Assert.True((bool)status["recipeSuggested"]!);
        Assert.Equal("id", (string?)status["recipe"]!["input"]!["id"]);
        Assert.Equal(Sample.Header, string.Join(',', status["columns"]!.AsArray()));
        Assert.Equal(10, (await set.PicksAsync()).Length);
        Assert.False(await uploads.GetBlobClient($"{set.Name}/rows.csv").ExistsAsync());
    }

    [Fact]
    public async Task Upload_DuringABuild_IsNotLost()
    {
        var set = host.NewDataSet();
        await set.Api.PutAsync(set.Route, Sample.Recipe());
        await set.UploadAsync(Sample.Csv(Sample.Rows(600)), "first.csv");
        await Wait.ForAsync("the build", () => host.Backstage.StateAsync(set), state => state.Jobs >= 2);

        await set.UploadAsync(Sample.Csv(Sample.Rows(50, seed: 2)), "second.csv");

        Assert.Equal(650, (int)(await set.ReadyAsync())["rows"]!);
    }

    [Fact]
    public async Task Upload_RowOfAnEarlierFilesId_ReplacesItUntilItsOwnFileIsReplaced()
    {
        var rows = Sample.Rows(Sample.Size);
        var set = await host.BuildAsync(rows);
        async Task<string?> NoteOfFirstAsync()
        {
            await set.ReadyAsync();
            return (string?)
                (await set.AnswerAsync())["items"]!.AsArray().Single(item => (string?)item!["id"] == rows[0].Id)![
                    "fields"
                ]!["note"];
        }

        await set.UploadAsync(Sample.Csv([rows[0] with { Note = "later" }]), "a.csv");
        Assert.Equal("later", await NoteOfFirstAsync());

        await set.UploadAsync(Sample.Csv([rows[1]]), "a.csv");
        Assert.Equal(rows[0].Note, await NoteOfFirstAsync());
    }

    [Fact]
    public async Task Upload_NewFileToAStream_ReadsOnlyItsOwnShardUnlessItReplacesARow()
    {
        var rows = Sample.Rows(800);
        var set = await host.BuildAsync(rows, """{ "algorithm": "streaming" }""");
        async Task<(int Rows, int Shards)> AddAsync(string file, params Row[] added)
        {
            await set.UploadAsync(Sample.Csv(added), file);
            var count = (int)(await set.ReadyAsync())["rows"]!;
            var state = await host.Backstage.AtRestAsync(set);
            var tasks = (await host.Backstage.RoundsAsync(state))
                .Where(round => round.Job.Number == state.Summary!.Job)
                .SelectMany(round => round.Plan.Tasks);
            return (count, tasks.Max(task => task.FirstShard + task.ShardCount));
        }

        Assert.Equal((900, 1), await AddAsync("new.csv", Sample.Rows(100, seed: 2)));
        Assert.Equal((900, 6), await AddAsync("changed.csv", rows[0] with { Note = "later" }));
    }

    [Fact]
    public async Task Upload_BadFile_FailsAloneWhileTheLastSummaryAnswers()
    {
        var set = await host.BuildAsync(Sample.Rows(100));
        var before = await set.PicksAsync();

        await set.UploadAsync(Sample.Csv([.. Sample.Rows(5, seed: 2), "bad,note,g1,1,oops,3"]), "bad.csv");

        var status = await set.SettledAsync();
        Assert.Equal("failed", (string?)status["state"]);
        Assert.Matches("bad.csv, line 7, column .y.*oops", (string?)status["error"]);
        Assert.Equal(before, await set.PicksAsync());

        await set.UploadAsync([.. Enumerable.Range(0, 4096).Select(at => (byte)(at * at))], "noise.parquet");
        await set.UploadAsync(Sample.Csv(Sample.Rows(20, seed: 3)), "good.csv");

        status = await set.ReadyAsync();
        Assert.Equal(120, (int)status["rows"]!);
        Assert.Equal(
            ["rows.csv stored", "good.csv stored", "bad.csv refused", "noise.parquet refused"],
            status["files"]!.AsArray().Select(file => $"{file!["name"]} {file["state"]}")
        );
        Assert.True(await host.Backstage.Account.Uploads.GetBlobClient($"{set.Name}/bad.csv").ExistsAsync());
    }

    [Fact]
    public async Task Upload_SecondFileWithoutIdColumn_IsRefused()
    {
        var set = await host.NewDataSet()
            .WithAsync("""{ "objective": { "type": "score", "column": "points" } }""", "points\n1\n2\n"u8.ToArray());

        await set.UploadAsync(Encoding.UTF8.GetBytes("points\n3\n"), "more.csv");

        Assert.Contains("Without an id column", (string?)(await set.SettledAsync())["error"]);
        Assert.Equal(["1", "0"], await set.PicksAsync());
    }
}
