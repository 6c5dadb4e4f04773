using System.Net;
using Azure;
using Understudy.Data;
using Understudy.Storage.Jobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.Storage;

/// <summary>
/// The changes that requests and triggers make. Each is stored before it returns; the caller then wakes the
/// orchestration.
/// </summary>
internal sealed class DataSets(
    StorageAccount account,
    StateStore states,
    LiveDataSets live,
    DropBox dropBox,
    Sweeper sweeper,
    RecipeFit fit
)
{
    public async Task<IEnumerable<string>> NamesAsync(CancellationToken cancel) =>
        (await states.NamesAsync(cancel)).Union(await dropBox.NamesAsync(cancel));

    /// <summary>
    /// The data set of this name, made now if a file is waiting for it. Finishes a removal that was cut off.
    /// </summary>
    public async Task<DataSetState?> AdoptAsync(string name, CancellationToken cancel) =>
        await LivingAsync(name, cancel)
        ?? (
            (await dropBox.ListAsync(name, cancel)).Length > 0
                ? await CreateAsync(DataSetState.New(name), cancel)
                : null
        );

    public async Task<DataSetState> PutFileAsync(string name, string file, Stream body, CancellationToken cancel)
    {
        Layout.RequireFileName(file);
        await LivingAsync(name, cancel);
        await dropBox.PutAsync(name, file, body, cancel);
        return await AdoptAsync(name, cancel) ?? throw RefusalException.NoDataSet(name);
    }

    /// <summary>Returns null until the last part.</summary>
    public async Task<DataSetState?> PutPartAsync(
        string name,
        string file,
        FilePart part,
        Stream body,
        CancellationToken cancel
    )
    {
        Layout.RequireFileName(file);
        await LivingAsync(name, cancel);
        await dropBox.PutPartAsync(name, file, part, body, cancel);
        return part.IsLast ? await AdoptAsync(name, cancel) : null;
    }

    public async Task<(DataSetState State, bool IsNew)> PutRecipeAsync(
        string name,
        Recipe recipe,
        CancellationToken cancel
    )
    {
        recipe = recipe.ForSummary();
        var fresh = DataSetState.New(name);
        while (true)
        {
            var seen = await LivingAsync(name, cancel)
                ?? await CreateAsync(fresh with { Recipe = recipe.ToJson() }, cancel);

            // A deletion wins over a recipe that keeps the id, and no later purge might come to take it out.
            var deleted = await live.LogOf(seen).ReadAsync(cancel);
            recipe = seen.WithoutDeleted(recipe, deleted.Contains);
            var json = recipe.ToJson();
            if (seen.Recipe == json)
            {
                return (seen, seen.Id == fresh.Id);
            }

            if (await ResolveAsync(seen, recipe, cancel) is (IsCurrent: true, var resolution))
            {
                await states.UpdateAsync(
                    name,
                    now =>
                        IsStill(seen, now) && now!.Purged <= deleted.Requests
                            ? WithRecipe(now, json, resolution)
                            : null,
                    cancel
                );
            }
        }
    }

    public async Task<DataSetState> RequestBuildAsync(string name, CancellationToken cancel)
    {
        if (
            (await live.ReadAsync(name, cancel)).State.Files.Length == 0
            && (await dropBox.ListAsync(name, cancel)).Length == 0
        )
        {
            throw new RefusalException(
                HttpStatusCode.Conflict,
                $"The data set '{name}' has no rows to summarize. Upload a file first."
            );
        }

        return await states.UpdateAsync(name, state => state is { Removing: false } ? state.Revised() : null, cancel)
            ?? throw RefusalException.NoDataSet(name);
    }

    /// <summary>
    /// Asks for a build if there have been deletions since the last, or it failed through no fault of the input.
    /// </summary>
    public async Task<DataSetState?> RequestBuildIfStaleAsync(string name, CancellationToken cancel)
    {
        var seen = await live.FindAsync(name, cancel);
        return seen is null
            ? null
            : await states.UpdateAsync(
                name,
                state =>
                    IsStill(seen.State, state)
                    && state is { NeedsBuild: false, Files.Length: > 0 }
                    && !state.IsPaused(JobKind.Build)
                    && (
                        seen.Tombstones.Requests > state.TriedDeletions
                        || state.FailureOf(JobKind.Build) is { IsUnexpected: true }
                    )
                        ? state with
                        {
                            Revision = state.Revision + 1,
                        }
                        : null,
                cancel
            );
    }

    /// <summary>
    /// One write ends the data set for every reader and every job. The rest is deleting, which the upkeep timer would
    /// finish.
    /// </summary>
    public async Task<DataSetState> RemoveAsync(string name, CancellationToken cancel)
    {
        var seen = await AdoptAsync(name, cancel) ?? throw RefusalException.NoDataSet(name);
        await states.UpdateAsync(
            name,
            state => state is { Removing: false } && state.Id == seen.Id ? state with { Removing = true } : null,
            cancel
        );
        await sweeper.FinishRemovalAsync(seen, cancel);
        await live.FindAsync(name, cancel);
        return seen;
    }

    private static bool IsStill(DataSetState seen, DataSetState? now) =>
        now is { Removing: false } && (now.Id, now.Revision) == (seen.Id, seen.Revision);

    /// <summary>Ends the ingestion or build of the old recipe, and gives refused files another reading.</summary>
    private static DataSetState WithRecipe(DataSetState state, string json, Resolution? resolution) =>
        state.Revised().Resolving(resolution) with
        {
            Recipe = json,
            Refused = [],
            Checkpoint = null,
            Summary = state.Summary is null ? null : state.Summary with { IsOfAnEarlierRecipe = true },
            Job = state.Job is { Kind: JobKind.Purge } purge ? purge : null,
        };

    private async Task<DataSetState?> LivingAsync(string name, CancellationToken cancel)
    {
        Layout.RequireDataSetName(name);
        using var deadline = account.Deadline(cancel);
        var state = await states.ReadAsync(name, deadline.Token);
        if (state is not { Removing: true })
        {
            return state;
        }

        await sweeper.FinishRemovalAsync(state, cancel);
        return await LivingAsync(name, cancel);
    }

    private async Task<DataSetState> CreateAsync(DataSetState fresh, CancellationToken cancel) =>
        (await states.UpdateAsync(fresh.Name, state => state ?? fresh, cancel))!;

    private async Task<(bool IsCurrent, Resolution? Resolution)> ResolveAsync(
        DataSetState seen,
        Recipe recipe,
        CancellationToken cancel
    )
    {
        try
        {
            return (true, seen.Files.Length == 0 ? null : await fit.ToStoredRowsAsync(seen, recipe));
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                Notice.Of(error).After((await live.ReadAsync(seen.Name, cancel)).Tombstones.Requests).Message
            );
        }
        catch (RequestFailedException swept) when (swept.Status == (int)HttpStatusCode.NotFound)
        {
            // A purge or an upload may have replaced the shard since.
            if ((await live.ReadAsync(seen.Name, cancel)).State.Shards().FirstOrDefault() == seen.Shards()[0])
            {
                throw;
            }

            return (false, null);
        }
    }
}
