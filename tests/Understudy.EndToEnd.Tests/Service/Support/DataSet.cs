using System.Text.Json.Nodes;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>One data set, through the routes of one host.</summary>
internal sealed record DataSet(ApiClient Api, string Name)
{
    public string Route => $"datasets/{Uri.EscapeDataString(Name)}";

    public static DataSet On(Server server) => new(server.Api, $"set-{Guid.NewGuid():N}");

    public static string[] Ids(JsonNode answer) => [.. answer["items"]!.AsArray().Select(item => (string)item!["id"]!)];

    public async Task<DataSet> WithAsync(string recipe, byte[] data, string file = "rows.csv")
    {
        await Api.PutAsync(Route, recipe);
        await UploadAsync(data, file);
        await ReadyAsync();
        return this;
    }

    public Task<JsonNode> UploadAsync(byte[] data, string file = "rows.csv") =>
        Api.PutAsync($"{Route}/files/{Uri.EscapeDataString(file)}", data);

    public Task<JsonNode> StatusAsync() => Api.GetAsync(Route);

    public Task<JsonNode> ReadyAsync() => Api.WaitUntilReadyAsync(Uri.EscapeDataString(Name));

    /// <summary>The status once it is no longer building.</summary>
    public Task<JsonNode> SettledAsync() =>
        Wait.ForAsync($"{Name} to settle", StatusAsync, status => (string?)status["state"] != "building");

    public Task<JsonNode> RebuiltAsync(JsonNode before) =>
        Wait.ForAsync($"{Name} to be built again", StatusAsync, status =>
            (string?)status["state"] == "ready" && (string?)status["version"] != (string?)before["version"]
        );

    public Task<JsonNode> AnswerAsync() => Api.GetAsync($"{Route}/selection");

    public Task<JsonNode> AskAsync(object question) => Api.PostAsync($"{Route}/selection", question);

    public async Task<string[]> PicksAsync() => Ids(await AnswerAsync());

    public Task<JsonNode> DeleteAsync(params IEnumerable<string> ids) =>
        Api.PostAsync($"{Route}/deletions", new { ids });

    public async Task<string> ReceiptStateAsync(JsonNode deletion) =>
        (string)(await Api.GetAsync($"{Route}/deletions/{deletion["receipt"]}"))["state"]!;

    public Task ErasedAsync(JsonNode deletion) =>
        Wait.ForAsync("the erasure", () => ReceiptStateAsync(deletion), state => state == "erased");

    public async Task<Summary> SummaryAsync() =>
        Summary.FromBytes((await Api.SendAsync(HttpMethod.Get, $"{Route}/summary")).Body);
}
