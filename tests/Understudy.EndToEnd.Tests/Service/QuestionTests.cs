using System.Net;
using System.Text.Json.Nodes;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>A viewer's own questions, the picks that stay, and the reserve.</summary>
[Collection(nameof(SharedHost))]
public sealed class QuestionTests(SharedHost host)
{
    private static readonly Row[] Rows = Sample.Rows(600, seed: 31);

    [Fact]
    public async Task Ask_WithKeepWhereAndSize_ObeysAllThreeOrNamesTheCause()
    {
        var set = await host.BuildAsync(Rows);
        var held = (await set.SummaryAsync()).Ids;
        var outside = Rows.First(row => row.Group == "g0" && !held.Contains(row.Id)).Id;

        var answer = await set.AskAsync(
            new
            {
                keep = new[] { outside },
                where = new { group = new[] { "g1", "g2", "g3" } },
                size = 3,
            }
        );

        var groups = answer["items"]!.AsArray().Select(item => (string)item!["fields"]!["group"]!).Order().ToArray();
        Assert.Contains(outside, DataSet.Ids(answer));
        Assert.Equal((3, "g0", "reserve"), (groups.Length, groups[0], (string?)answer["source"]));
        Assert.Empty(groups.Except(["g0", "g1", "g2", "g3"]));

        (string Body, string Cause)[] refused =
        [
            ("""{ "keep": ["nobody"] }""", "'nobody' cannot be kept"),
            ("""{ "size": 7 }""", "above the recipe's 6"),
            ("""{ "size": 0 }""", "In the body, size must be"),
            ("""{ "where": { "grup": "g1" } }""", "grup"),
            ("""{ "where": { "x": { "min": 2, "max": 1 } } }""", "'min' above its 'max'"),
        ];
        foreach (var (body, cause) in refused)
        {
            var reply = await set.Api.SendAsync(HttpMethod.Post, $"{set.Route}/selection", body);
            Assert.Equal(HttpStatusCode.BadRequest, reply.Status);
            Assert.Contains(cause, (string?)reply.Json["detail"]);
        }

        await set.DeleteAsync(outside);
        Assert.DoesNotContain(outside, DataSet.Ids(await set.AskAsync(new { keep = new[] { outside } })));
    }

    [Theory]
    [InlineData("{}", false)]
    [InlineData("""{ "reserve": 0 }""", true)]
    public async Task Ask_PageAfterPage_GetsFullPagesFromTheReserveOrIsToldOfShortOnes(string changes, bool runsDry)
    {
        var set = await host.BuildAsync(Rows, changes);
        var pages = new List<JsonNode>();
        while (pages.Count < 40)
        {
            pages.Add(await set.AskAsync(new { exclude = pages.SelectMany(DataSet.Ids) }));
        }

        Assert.Equal("summary", (string?)pages[0]["source"]);
        Assert.Equal(runsDry ? "summary" : "reserve", (string?)pages[^1]["source"]);
        Assert.Equal(runsDry, pages.Exists(page => (bool)page["short"]!));
        Assert.All(pages, page => Assert.Equal(DataSet.Ids(page).Length < Sample.Size, (bool)page["short"]!));
        Assert.Null((await set.SummaryAsync()).Contents.Reserve);
    }

    [Fact]
    public async Task Delete_ShownPicksWhileBuildsAreHeldUp_NeverLeavesAnAnswerShort()
    {
        var set = await host.BuildAsync(Rows);
        var built = await host.Backstage.AtRestAsync(set);
        await host.Backstage.States.UpdateAsync(
            set.Name,
            state => state! with { Run = new("held-up", DateTimeOffset.UtcNow.AddHours(1)) },
            default
        );

        var answer = await set.AnswerAsync();
        var gone = new HashSet<string>();
        while (gone.Count < 300)
        {
            var shown = DataSet.Ids(answer);
            gone.UnionWith(shown);
            answer = await set.DeleteAsync(shown);

            Assert.Equal(Sample.Size, DataSet.Ids(answer).Except(gone).Count());
        }

        Assert.Equal((built.Summary!.Version, "reserve"), ((string?)answer["version"], (string?)answer["source"]));
        await set.Api.SendAsync(HttpMethod.Delete, set.Route);
    }

    [Fact]
    public async Task Build_WithANewSeedAfterADeletion_KeepsThePicksBeingServed()
    {
        var set = await host.BuildAsync(Rows, """{ "seed": null, "reference": "all", "constraint": { "size": 12 } }""");
        var served = DataSet.Ids(await set.DeleteAsync((await set.PicksAsync())[0]));

        await set.RebuiltAsync(await set.Api.PostAsync($"{set.Route}/builds"));

        Assert.Equal(served.Order(), (await set.PicksAsync()).Order());
    }

    [Fact]
    public async Task Rank_RowsOfTheRequest_GivesTheLibrarysAnswerAndStoresNothing()
    {
        var rows = Sample.Rows(200, seed: 32);

        // Other tests store rows of the same seed on this host, so the marker must be this test's own.
        rows[2] = rows[2] with { Id = $"id{Guid.NewGuid():N}" };
        var records = rows.Select(row => new
        {
            id = row.Id,
            group = row.Group,
            x = row.Vector[0],
            y = row.Vector[1],
            z = row.Vector[2],
        });
        var recipe = JsonNode.Parse(Sample.Recipe());
        var expected = Data
            .DataSource.FromStream(new MemoryStream(Sample.Csv(rows)), "rows.csv")
            .Select(Recipe.Parse(Sample.Recipe()), new SelectOptions { Exclude = [rows[1].Id], Keep = [rows[2].Id] });

        var answer = await host.Server.Api.PostAsync(
            "selections",
            new
            {
                recipe,
                rows = records,
                exclude = new[] { rows[1].Id },
                keep = new[] { rows[2].Id },
            }
        );

        Assert.Equal(expected.Items.Select(pick => pick.Id), DataSet.Ids(answer));
        Assert.Equal("data", (string?)answer["source"]);
        Assert.Empty((await host.ScanAsync()).PlacesOf(rows[2].Id));
    }

    [Theory]
    [InlineData(0, 5, "1 to 10000 rows")]
    [InlineData(10_001, 5, "1 to 10000 rows")]
    [InlineData(600, 501, "up to 500 picks")]
    public async Task Rank_BeyondItsLimits_IsRefused(int count, int size, string cause)
    {
        var body = new
        {
            recipe = new { constraint = new { size } },
            rows = Enumerable.Range(0, count).Select(x => new { x }),
        };

        var reply = await host.Server.Api.SendAsync(HttpMethod.Post, "selections", body);

        Assert.Equal(HttpStatusCode.BadRequest, reply.Status);
        Assert.Contains(cause, reply.Text);
    }
}
