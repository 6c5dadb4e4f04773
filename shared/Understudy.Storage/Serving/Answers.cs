using System.Collections.Immutable;
using System.Net;
using Azure;
using Understudy.Storage.Blobs;

namespace Understudy.Storage.Serving;

/// <summary>
/// Phase II on the current summary, less every row whose deletion was acknowledged before the request.
/// </summary>
internal sealed class Answers(LiveDataSets live, DataBlobs blobs)
{
    public async Task<Answer> SelectAsync(string name, IReadOnlySet<ulong> excluded, CancellationToken cancel)
    {
        var (now, served) = await CurrentAsync(await live.ReadAsync(name, cancel), cancel);
        return served.Select(now, excluded, cancel);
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
        return served.Select(now, ImmutableHashSet<ulong>.Empty, cancel);
    }

    /// <summary>The answer of exactly this snapshot.</summary>
    public async Task<Answer> LastingAsync(Snapshot now) =>
        (await ServedAsync(now.State.Summary!.Blob)).Select(now, ImmutableHashSet<ulong>.Empty, CancellationToken.None);

    /// <summary>The summary as a purge would leave it.</summary>
    public async Task<Summary> SurvivingAsync(string name, CancellationToken cancel)
    {
        var (now, served) = await CurrentAsync(await live.ReadAsync(name, cancel), cancel);
        return now.Tombstones.Requests > now.State.Purged
            ? served.Summary.Erase(now.Tombstones.Contains, now.DeletionsUsed)
            : served.Summary;
    }

    public Task<ServedSummary> ServedAsync(string blob) =>
        blobs.ReadAsync(blob, bytes => new ServedSummary(Summary.FromBytes(bytes)));

    private async Task<(Snapshot, ServedSummary)> CurrentAsync(Snapshot now, CancellationToken cancel)
    {
        var (name, blob) = (now.State.Name, now.RequireSummary().Blob);
        try
        {
            return (now, await ServedAsync(blob).WaitAsync(cancel));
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
