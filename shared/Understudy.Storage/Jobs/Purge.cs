using Azure.Storage.Blobs.Models;
using Understudy.Recipes;
using Understudy.Storage.Blobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;
using Understudy.Summaries;

namespace Understudy.Storage.Jobs;

/// <summary>
/// Writes again, without the deleted rows, whatever holds one, and then names the new blobs in place of the old.
/// </summary>
internal sealed class Purge(
    JobRunner runner,
    StorageAccount account,
    Shards shards,
    LiveDataSets live,
    SummaryBlobs summaries
)
{
    private const int ShardsInPart = 32;

    public static int Parts(DataSetState state) =>
        (state.Files.Sum(file => file.Writers.Length) + ShardsInPart - 1) / ShardsInPart;

    public Task RewriteAsync(JobPart part, CancellationToken cancel) =>
        WhileUnpurgedAsync(part.Job, cancel: cancel, step: async now =>
        {
            var columns = DeletedColumns(now);
            var all = now.State.Files.SelectMany(file =>
                now.State.ShardsOf(file).Select((shard, index) => (file.Key, Index: index, Shard: shard))
            );
            foreach (var (file, index, shard) in all.Skip(part.Part * ShardsInPart).Take(ShardsInPart))
            {
                var held = await shards.KeysAsync(shard);
                if (
                    columns.Count > 0
                    || Array.Exists(held.Rows, now.Tombstones.Contains)
                    || Array.Exists(held.Links, now.Tombstones.Contains)
                )
                {
                    var raw = (await shards.RawAsync(shard)).WithoutColumns(columns);
                    var (rows, keys) = Shards.Without(now.Tombstones.Contains, raw, held.Rows);
                    await shards.WriteAsync(now.State.ShardOf(file, index, part.Job.Number), rows, keys, cancel);
                }
            }
        });

    public Task FinishAsync(JobRef job, CancellationToken cancel) =>
        WhileUnpurgedAsync(job, cancel: cancel, step: async now =>
        {
            var rewritten = await account
                .Data.GetBlobsAsync(new GetBlobsOptions { Prefix = now.State.Folder(job.Number) }, cancel)
                .Select(blob => blob.Name)
                .ToHashSetAsync(cancellationToken: cancel);
            bool IsRewritten(StoredFile file, int index) =>
                rewritten.Contains(now.State.ShardOf(file.Key, index, job.Number).Rows);

            var columns = DeletedColumns(now);
            var files = Array.ConvertAll(now.State.Files, file =>
                file with
                {
                    Columns = [.. file.Columns.Except(columns)],
                    Writers =
                    [
                        .. file.Writers.Select((writer, index) => IsRewritten(file, index) ? job.Number : writer),
                    ],
                }
            );
            var touchedRows = files.Any(file => file.Writers.Contains(job.Number));
            var summary = await RewriteSummaryAsync(now, cancel);
            var deletions = now.Tombstones.Requests;
            await runner.ChangeAsync(
                job,
                state =>
                    state.Forgetting(now.Tombstones.Contains) with
                    {
                        Purged = deletions,
                        Files = files,
                        Summary = summary is null
                            ? null
                            : summary with
                            {
                                IsOfAnEarlierRecipe = state.Summary!.IsOfAnEarlierRecipe,
                            },
                        Revision = summary is null && state.Summary is not null ? state.Revision + 1 : state.Revision,
                        Checkpoint = touchedRows ? null : state.Checkpoint,
                        Refused = Array.ConvertAll(state.Refused, refusal =>
                            refusal with
                            {
                                Notice = refusal.Notice.After(deletions),
                            }
                        ),
                        Failures = Array.ConvertAll(state.Failures, failure =>
                            failure with
                            {
                                Notice = failure.Notice.After(deletions),
                            }
                        ),
                    },
                cancel
            );
        });

    private static HashSet<string> DeletedColumns(Snapshot now) =>
        now.State is { Resolved: not null } state
            ? state.ResolvedRecipe().DeletedAmong(state.Files.SelectMany(file => file.Columns), now.Tombstones.Contains)
            : [];

    private Task WhileUnpurgedAsync(JobRef job, Func<Snapshot, Task> step, CancellationToken cancel) =>
        runner.RunAsync(
            job,
            0,
            async state =>
            {
                if (state.Purged < state.Job!.Deletions)
                {
                    await step(new(state, await live.LogOf(state).ReadThroughAsync(state.Job.Deletions, cancel)));
                }
            },
            cancel
        );

    /// <summary>
    /// A summary that cannot be read cannot be cleared of a row either, so it is dropped and built again.
    /// </summary>
    private async Task<CurrentSummary?> RewriteSummaryAsync(Snapshot now, CancellationToken cancel)
    {
        if (now.State.Summary is not { } current)
        {
            return null;
        }

        try
        {
            var before = (await summaries.ReadAsync(current.Blob)).Summary;
            var summary = before.Erase(now.Tombstones.Contains, now.DeletionsUsed);
            var blob = Layout.Summary(now.State.Folder(now.State.Job!.Number));
            var reserve = current.Reserve is { } stored ? await RewriteAsync(stored, before, now, cancel) : null;
            var bytes = await summaries.WriteAsync(blob, summary, cancel);
            return current with { Blob = blob, Size = SummarySize.Of(summary, bytes), Reserve = reserve };
        }
        catch (UnreadableSummaryException)
        {
            return null;
        }
    }

    private async Task<StoredReserve> RewriteAsync(
        StoredReserve stored,
        Summary summary,
        Snapshot now,
        CancellationToken cancel
    )
    {
        var before = await summaries.ReserveAsync(stored.Blob, summary);
        var left = Eraser.Erase(before, summary.Contents.Problem, now.Tombstones.Contains);
        var hasLinks = summary.Recipe.Inputs.Any(slot => slot.Kind == InputKind.Links);
        return left.Rows.Count == before.Rows.Count && left.Rows.Widths.SequenceEqual(before.Rows.Widths) && !hasLinks
            ? stored
            : await summaries.WriteAsync(now.State, left, cancel);
    }
}
