using Azure.Data.Tables;
using Understudy.PhaseOne;
using Understudy.Storage.State;

namespace Understudy.Storage.Serving;

internal sealed record BucketInfo(int Level, double Threshold, int Size, int Draws);

/// <summary>
/// The metadata of each threshold level, under the key of the build that made it, so that it changes with the summary.
/// </summary>
internal sealed class BucketTable(StorageAccount account, LiveDataSets live)
{
    public Task WriteAsync(DataSetState state, Bucket[] buckets, CancellationToken cancel) =>
        account.Buckets.UpsertAllAsync(buckets.Select((bucket, index) => ToEntity(state, index, bucket)), cancel);

    public async Task<List<BucketInfo>> ReadAsync(string name, CancellationToken cancel)
    {
        var now = await live.ReadAsync(name, cancel);
        var state = now.State;
        var job = now.RequireSummary().Job;
        var filter = Layout.Between(name, RowKey(state, job, 0), RowKey(state, job, int.MaxValue));
        var buckets = await account
            .Buckets.QueryAsync<TableEntity>(filter, cancellationToken: cancel)
            .Select(entity => new BucketInfo(
                entity.GetInt32(nameof(BucketInfo.Level))!.Value,
                entity.GetDouble(nameof(BucketInfo.Threshold))!.Value,
                entity.GetInt32(nameof(BucketInfo.Size))!.Value,
                entity.GetInt32(nameof(BucketInfo.Draws))!.Value
            ))
            .OrderByDescending(bucket => bucket.Level)
            .ToListAsync(cancel);

        // The buckets of a summary that was replaced meanwhile may be partly swept.
        return (await live.ReadAsync(name, cancel)).State.Summary?.Job == job ? buckets : await ReadAsync(name, cancel);
    }

    private static TableEntity ToEntity(DataSetState state, int index, Bucket bucket) =>
        new(Layout.Partition(state.Name), RowKey(state, state.Job!.Number, index))
        {
            ["Format"] = Layout.Format,
            [nameof(BucketInfo.Level)] = bucket.Level,
            [nameof(BucketInfo.Threshold)] = bucket.Threshold,
            [nameof(BucketInfo.Size)] = bucket.Rows.Length,
            [nameof(BucketInfo.Draws)] = bucket.Draws,
        };

    private static string RowKey(DataSetState state, int job, int index) =>
        $"{state.RowKey(job)}-{Layout.Number(index)}";
}
