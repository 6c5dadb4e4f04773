using System.Text;
using Understudy.Data;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Storage;

public sealed class AutomaticRecipeTests
{
    private const string Open = """{ "constraint": { "size": 3 }, "seed": 1 }""";

    // Sorted by soil, so that no shard of 100 rows has every value.
    private static readonly byte[] Plots = Encoding.UTF8.GetBytes(
        "id,soil,depth,ph,label\n"
            + string.Concat(
                Enumerable
                    .Range(0, 250)
                    .Select(row =>
                        $"p{row},soil{row / 90},{(row % 5 == 0 ? "?" : row * row % 97)},{row * 7 % 23}.5,{row % 2}\n"
                    )
            )
    );

    [Fact]
    public async Task Upload_MixedTableWithGaps_IsBoundFromItsShardsAsFromTheFile()
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "plots");
        var expected = DataSource.FromStream(new MemoryStream(Plots), "rows.csv").Summarize(Recipe.Parse(Open));

        await bench.UploadAsync(Open, Plots);
        await bench.WorkAsync();

        var status = await bench.Get<Statuses>().ReadAsync(bench.Name, default);
        var answer = await bench.Get<Answers>().SelectAsync(bench.Name, new(), default);
        Assert.Equal(250, status.Rows);
        Assert.Contains(status.Choices, choice => choice.StartsWith("Not used: label", StringComparison.Ordinal));
        Assert.Equal(expected.Select().Items.Select(pick => pick.Id), answer.Items.Select(pick => pick.Id));
    }

    [Fact]
    public async Task Upload_IdsBesideAnObjective_AreToldOfWithoutFlags()
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "plots");

        await bench.UploadAsync("""{ "objective": { "type": "facility-location", "columns": "ph" } }""", Plots);
        await bench.WorkAsync();

        var status = await bench.Get<Statuses>().ReadAsync(bench.Name, default);
        Assert.EndsWith("by that, name it in input.id.", Assert.Single(status.Warnings));
    }

    [Fact]
    public async Task Upload_ReplacingTheFileOfAChoiceOfVersion1_KeepsThatChoice()
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "plots");
        var earlier = Recipe.Parse(
            """{ "input": { "id": "id" }, "objective": { "type": "facility-location","""
                + """ "columns": ["ph", "label"], "metric": "euclidean" } }"""
        );
        await bench.UploadAsync(Open, Plots);
        await bench.WorkAsync();
        await bench
            .Get<StateStore>()
            .UpdateAsync(bench.Name, state => state! with { Resolved = earlier.ToJson() }, default);

        await bench
            .Get<DataSets>()
            .PutFileAsync(bench.Name, "rows.csv", new MemoryStream([.. Plots, .. "q,soil0,1,1,1\n"u8]), default);
        await bench.WorkAsync();

        var state = await bench.StateAsync();
        Assert.Equal(251, state.Rows);
        Assert.Equal(earlier, state.ResolvedRecipe());
    }

    [Fact]
    public async Task Upload_AgainAFileWhoseHeaderVersion1ReadAsARow_KeepsTheRowsNumbers()
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "spectra");
        var lines = Enumerable.Range(0, 20).Select(row => $"0.{row % 7}1,0.{row % 5}2,0.{row % 3}3,0.{row % 4}4\n");
        var spectra = Encoding.UTF8.GetBytes("900,902,904,906\n" + string.Concat(lines));
        await bench.UploadAsync("""{ "input": { "lenient": false } }""", spectra);
        await bench.WorkAsync();
        var earlier = (await bench.StateAsync()).ResolvedRecipe() with { Input = new() };
        await bench
            .Get<StateStore>()
            .UpdateAsync(bench.Name, state => state! with { Recipe = null, Resolved = earlier.ToJson() }, default);

        await bench.Get<DataSets>().PutFileAsync(bench.Name, "rows.csv", new MemoryStream(spectra), default);
        await bench.WorkAsync();

        Assert.Equal(21, (await bench.StateAsync()).Rows);
    }

    [Theory]
    [InlineData("id")]
    [InlineData("ID")]
    public async Task Delete_IdThatAConditionOnTheChosenIdsLists_LeavesItInNoRecipe(string column)
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "plots");
        var recipe = $$"""{ "constraint": { "where": { "{{column}}": ["p101", "p102", "p103"] } } }""";
        await bench.UploadAsync(recipe, Plots);
        await bench.WorkAsync();

        await bench.DeleteAsync("p102");
        await bench.WorkAsync();
        var (state, _) = await bench.Get<DataSets>().PutRecipeAsync(bench.Name, Recipe.Parse(recipe), default);

        var summary = await bench.Get<Answers>().SurvivingAsync(bench.Name, default);
        Assert.DoesNotContain("p102", state.Recipe + state.Resolved + summary.Recipe.ToJson());
        Assert.False(state.NeedsBuild);
    }

    [Fact]
    public async Task Status_AfterAnotherRecipe_WarnsOfThatRecipeAlone()
    {
        await using var storage = await Emulator.StartAsync();
        using var bench = new Workbench(storage.ConnectionString, "tags");
        var lines = Enumerable.Range(0, 30).Select(row => $"r{row},{(row % 2 == 0 ? "s" : "S")},<{row}0,{row % 2}\n");
        async Task<string> WarningsAsync()
        {
            await bench.WorkAsync();
            return string.Join('\n', (await bench.Get<Statuses>().ReadAsync(bench.Name, default)).Warnings);
        }

        await bench.UploadAsync("{}", Encoding.UTF8.GetBytes("id,tag,price,size\n" + string.Concat(lines)));
        var ofChoice = await WarningsAsync();
        var named = Recipe.Parse("""{ "objective": { "type": "coverage", "column": "tag", "separator": ";" } }""");
        await bench.Get<DataSets>().PutRecipeAsync(bench.Name, named, default);
        var ofNamed = await WarningsAsync();

        Assert.Contains("stand among the numbers", ofChoice);
        Assert.Contains("picks add nothing", ofChoice);
        Assert.DoesNotContain("stand among the numbers", ofNamed);
        Assert.Contains("differ only in case", ofNamed);
    }
}
