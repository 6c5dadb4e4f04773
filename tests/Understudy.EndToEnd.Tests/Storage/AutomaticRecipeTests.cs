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
}
