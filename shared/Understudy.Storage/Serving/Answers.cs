using System.Collections.Immutable;
using System.Net;
using Azure;

namespace Understudy.Storage.Serving;

/// <summary>
/// Phase II on the current summary, less every row whose deletion was acknowledged before the request.
/// </summary>
internal sealed class Answers(LiveDataSets live, SummaryBlobs summaries)
{
    public async Task<Answer> SelectAsync(string name, IReadOnlySet<ulong> excluded, CancellationToken cancel)
    {
        var (now, served) = await CurrentAsync(await live.ReadAsync(name, cancel), cancel);
        return await SelectAsync(now, served, excluded, cancel);
    }

    /// <summary>An id may be deleted before there is a summary. The answer then has no items.</summary>
    public async Task<Answer> AfterDeletionAsync(Snapshot seen, CancellationToken cancel)
    {
        if (seen.State.Summary is null)
        {
            return new Answer { DeletionBudget = seen.State.GivenRecipe().Deletions };
        }

        var (now, served) = await CurrentAsync(seen, cancel);
        Telemetry.BudgetUsed.Record(
            (double)now.DeletionsUsed / Math.Max(1, now.State.Summary!.Budget),
            Telemetry.DataSet(now.State.Name)
        );
        return await SelectAsync(now, served, ImmutableHashSet<ulong>.Empty, cancel);
    }

    /// <summary>The answer of exactly this snapshot.</summary>
    public async Task<Answer> LastingAsync(Snapshot now) =>
        await SelectAsync(
            now,
            await summaries.ReadAsync(now.State.Summary!.Blob),
            ImmutableHashSet<ulong>.Empty,
            CancellationToken.None
        );

    /// <summary>The summary as a purge would leave it.</summary>
    public async Task<Summary> SurvivingAsync(string name, CancellationToken cancel)
    {
        var (now, served) = await CurrentAsync(await live.ReadAsync(name, cancel), cancel);
        return now.Tombstones.Requests > now.State.Purged
            ? served.Summary.Erase(now.Tombstones.Contains, now.DeletionsUsed)
            : served.Summary;
    }

    private Task<Answer> SelectAsync(
        Snapshot now,
        ServedSummary served,
        IReadOnlySet<ulong> excluded,
        CancellationToken cancel
    ) => served.SelectAsync(now, excluded, () => summaries.WarmAsync(now.State.Summary!.Blob, served), cancel);

    private async Task<(Snapshot, ServedSummary)> CurrentAsync(Snapshot now, CancellationToken cancel)
    {
        var (name, blob) = (now.State.Name, now.RequireSummary().Blob);
        try
        {
            return (now, await summaries.ReadAsync(blob).WaitAsync(cancel));
        }
        catch (Exception error)
            when (error is InvalidInputException or RequestFailedException { Status: (int)HttpStatusCode.NotFound })
        {
            // A purge or a build may have replaced it since the snapshot.
            var later = await live.ReadAsync(name, cancel);
            return later.State.Summary?.Blob != blob
                ? await CurrentAsync(later, cancel)
                : throw new RefusalException(
                    HttpStatusCode.InternalServerError,
                    $"The stored summary of '{name}' is damaged or missing. Ask for a build."
                );
        }
    }
}
