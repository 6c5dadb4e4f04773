using System.Text.Json;
using Azure.Data.Tables;
using Azure.Storage.Blobs.Models;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage;
using Understudy.Storage.Jobs;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>
/// What the routes do not show: a data set's stored state, its blobs, and the history of its orchestrations.
/// </summary>
internal sealed class Backstage(string connectionString)
{
    public StorageAccount Account { get; } =
        StorageAccount.Connect(key => key == StorageAccount.Connection ? connectionString : null);

    public StateStore States => field ??= new(Account);

    public async Task<DataSetState> StateAsync(DataSet set) =>
        (await States.ReadAsync(set.Name, CancellationToken.None))!;

    /// <summary>The state once no orchestration has a claim.</summary>
    public Task<DataSetState> AtRestAsync(DataSet set) =>
        Wait.ForAsync($"{set.Name} to rest", () => StateAsync(set), state => state.Run is null);

    public async Task<List<string>> BlobsAsync(string prefix) =>
        (await AllAsync(Account.Data.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }))).ConvertAll(blob =>
            blob.Name
        );

    public Task<List<TableEntity>> HistoryAsync(DataSetState state) =>
        AllAsync(
            new TableClient(connectionString, "UnderstudyHistory").QueryAsync<TableEntity>(
                TableClient.CreateQueryFilter($"PartitionKey gt {state.Id} and PartitionKey lt {state.Id + "~"}")
            )
        );

    /// <summary>The plans that the orchestrations were given, as their history recorded them.</summary>
    public async Task<List<BuildRound>> RoundsAsync(DataSetState state) =>
        [
            .. (await HistoryAsync(state))
                .Select(entry => entry.GetString("Result"))
                .Where(result => result?.Contains("\"Plan\"", StringComparison.OrdinalIgnoreCase) == true)
                .Select(result => JsonSerializer.Deserialize<BuildRound>(result, JsonSerializerOptions.Web)!),
        ];

    private static async Task<List<T>> AllAsync<T>(IAsyncEnumerable<T> pages)
    {
        var all = new List<T>();
        await foreach (var item in pages)
        {
            all.Add(item);
        }

        return all;
    }
}
