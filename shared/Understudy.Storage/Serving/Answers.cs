using System.Net;
using Understudy.Primitives;
using Understudy.Selecting;
using Understudy.Summaries;

namespace Understudy.Storage.Serving;

/// <summary>
/// Phase II on the current summary, less every row whose deletion was acknowledged before the request.
/// </summary>
internal sealed class Answers(LiveDataSets live, SummaryBlobs summaries)
{
    private static readonly Request Plain = Request.Of(new());

    public async Task<Answer> SelectAsync(string name, SelectOptions options, CancellationToken cancel) =>
        await CurrentAsync(await live.ReadAsync(name, cancel), Request.Of(options), cancel);

    /// <summary>An id may be deleted before there is a summary. The answer then has no items.</summary>
    public Task<Answer> AfterDeletionAsync(Snapshot now, CancellationToken cancel)
    {
        if (now.State.Summary is not { } summary)
        {
            return Task.FromResult(new Answer { DeletionBudget = now.State.GivenRecipe().Deletions });
        }

        Telemetry.BudgetUsed.Record(
            (double)now.DeletionsUsed / Math.Max(1, summary.Budget),
            Telemetry.DataSet(now.State.Name)
        );
        return CurrentAsync(now, Plain, cancel);
    }

    /// <summary>The answer of exactly this snapshot.</summary>
    public Task<Answer> LastingAsync(Snapshot now) => AnswerAsync(now, Plain, CancellationToken.None);

    /// <summary>The summary as a purge would leave it, without its reserve unless that is asked for.</summary>
    public async Task<Summary> SurvivingAsync(string name, CancellationToken cancel, bool withReserve = false) =>
        await WhileCurrentAsync(await live.ReadAsync(name, cancel), cancel: cancel, read: async now =>
        {
            var summary = (await summaries.ReadAsync(now.RequireSummary().Blob).WaitAsync(cancel)).Summary;
            if (withReserve && now.RequireSummary().Reserve is { } stored)
            {
                summary = summary.With(await summaries.ReserveAsync(stored.Blob, summary).WaitAsync(cancel));
            }

            return now.Tombstones.Requests > now.State.Purged
                ? summary.Erase(now.Tombstones.Contains, now.DeletionsUsed)
                : summary;
        });

    /// <summary>A deleted id is no longer kept, and is not counted again if it is also excluded.</summary>
    private static Request After(Snapshot now, Request asked, HashSet<ulong> deleted) =>
        asked with
        {
            Gone = asked.Gone.Count == 0 ? deleted : new HashSet<ulong>([.. deleted, .. asked.Gone]),
            DeletionsUsed = now.DeletionsUsed + asked.Gone.Count(key => !now.Tombstones.Contains(key)),
            Keep = [.. asked.Keep.Where(id => !now.Tombstones.Contains(Hashing.Key(id)))],
        };

    private Task<Answer> CurrentAsync(Snapshot seen, Request asked, CancellationToken cancel) =>
        WhileCurrentAsync(seen, now => AnswerAsync(now, asked, cancel), cancel);

    private async Task<Answer> AnswerAsync(Snapshot now, Request asked, CancellationToken cancel)
    {
        var current = now.RequireSummary();
        var served = await summaries.ReadAsync(current.Blob).WaitAsync(cancel);
        var survivors = served.Keys.After(now.Tombstones);
        var isPlain = asked is { Gone.Count: 0, Keep.Count: 0, Where.Count: 0, Size: null };
        if (isPlain && survivors.Answer is { } known)
        {
            return known;
        }

        var warm = await summaries.WarmAsync(current.Blob, served);
        ServedReserve? reserve = null;
        async Task<ReserveSource> OpenReserveAsync() =>
            (reserve = await summaries.WithReserveAsync(current, warm).WaitAsync(cancel)).Source;

        Request Ask(Source source) =>
            After(
                now,
                asked,
                source == reserve?.Source ? reserve.Keys.After(now.Tombstones).Deleted : survivors.Deleted
            );

        var answer = await Selector.SelectAsync(
            warm.Source,
            Ask,
            current.Reserve is null ? null : OpenReserveAsync,
            cancel
        );
        return isPlain ? survivors.Answer = answer : answer;
    }

    private async Task<T> WhileCurrentAsync<T>(Snapshot now, Func<Snapshot, Task<T>> read, CancellationToken cancel)
    {
        try
        {
            return await read(now);
        }
        catch (UnreadableSummaryException)
        {
            // A purge or a build may have replaced it since the snapshot.
            var later = await live.ReadAsync(now.State.Name, cancel);
            return later.State.Summary?.Blob != now.State.Summary!.Blob
                ? await WhileCurrentAsync(later, read, cancel)
                : throw new RefusalException(
                    HttpStatusCode.InternalServerError,
                    $"The stored summary of '{now.State.Name}' is damaged or missing. Ask for a build."
                );
        }
    }
}
