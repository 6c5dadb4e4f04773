using System.Text.Json.Nodes;
using Understudy.Data;
using Understudy.Recipes;
using Understudy.Storage.Deletions;
using Understudy.Storage.Jobs;
using Understudy.Storage.State;

namespace Understudy.Storage.Serving;

internal sealed record FileStatus(string Name, string State, long Bytes, long Rows, string? Error);

internal sealed record DeletionsStatus(int Used, int Budget, int Total);

/// <summary>A data set as its routes show it.</summary>
internal sealed record Status(
    string Name,
    string State,
    long Rows,
    string? Version,
    DateTimeOffset? BuiltAt,
    string? Error,
    DateTimeOffset? RetryAt,
    string[] Warnings,
    JsonNode? Recipe,
    bool RecipeSuggested,
    string[] Choices,
    string[] Columns,
    BuildProgress? Progress,
    FileStatus[] Files,
    long Bytes,
    SummarySize? Summary,
    int ReserveRows,
    DeletionsStatus Deletions
);

internal sealed class Statuses(
    StorageAccount account,
    LiveDataSets live,
    StateStore states,
    DropBox dropBox,
    DataSets dataSets
)
{
    public async Task<Status> ReadAsync(string name, CancellationToken cancel) =>
        await FindAsync(name, cancel) ?? throw RefusalException.NoDataSet(name);

    public async Task<Status[]> ListAsync(CancellationToken cancel)
    {
        using var deadline = account.Deadline(cancel);
        var names = (await dataSets.NamesAsync(deadline.Token)).Order(StringComparer.Ordinal).ToArray();
        var found = new Status?[names.Length];
        await Enumerable
            .Range(0, names.Length)
            .ForEachAsync(async at => found[at] = await FindAsync(names[at], cancel), cancel);
        return [.. found.OfType<Status>()];
    }

    private static Status Describe(Snapshot now, Upload[] uploads)
    {
        var state =
            now.Tombstones.Requests > now.State.Purged ? now.State.Forgetting(now.Tombstones.Contains) : now.State;
        var summary = state.Summary;
        string Say(Notice notice) => Advice.ByRecipe(notice.After(now.Tombstones.Requests).Message);
        FileStatus Unstored(Upload upload) =>
            state.RefusalOf(upload) is { } refusal
                ? new(upload.Name, "refused", upload.Bytes, 0, Say(refusal.Notice))
                : new(upload.Name, "waiting", upload.Bytes, 0, null);

        Upload[] unstored = [.. uploads.Except(state.Files.Select(file => file.Upload))];
        var refusals = Array.ConvertAll(unstored, state.RefusalOf);
        var refused = refusals.LastOrDefault(refusal => refusal is { IsNews: true });

        // A purge that fails holds up both erasure and builds, so it is the first thing to say.
        var failure = state.FailureOf(JobKind.Purge) ?? (refused is null ? state.Failures.LastOrDefault() : null);
        var error =
            failure is not null ? Heading(failure.Kind) + Say(failure.Notice)
            : refused is not null ? Say(refused.Notice)
            : null;
        var isBuilding = WillBuild(now) || (refusals.Contains(null) && state.FailureOf(JobKind.Ingest) is null);
        var given = state.GivenRecipe();
        return new(
            state.Name,
            isBuilding ? "building"
                : error is not null ? "failed"
                : summary is null ? "empty"
                : "ready",
            summary?.DataRows ?? 0,
            summary?.Version,
            summary?.BuiltAt,
            isBuilding ? null : error,
            isBuilding || failure is { Kind: JobKind.Build, IsUnexpected: false } ? null : failure?.RetryAt,
            Array.ConvertAll(Warnings(state), Advice.ByRecipe),
            (state.Resolved ?? state.Recipe) is { } recipe ? JsonNode.Parse(recipe) : null,
            state.Resolved is not null && given.Objective is null,
            Array.ConvertAll(state.Choices, Advice.ByRecipe),
            [.. state.Files.SelectMany(file => file.Columns).Distinct()],
            isBuilding ? ProgressOf(state.Job) : null,
            [
                .. state.Files.Select(file => new FileStatus(
                    file.Upload.Name,
                    "stored",
                    file.Upload.Bytes,
                    file.Rows,
                    null
                )),
                .. unstored.Select(Unstored),
            ],
            state.Files.Sum(file => file.Upload.Bytes),
            summary?.Size,
            summary?.Reserve?.Rows ?? 0,
            new(now.DeletionsUsed, summary?.Budget ?? given.Deletions, now.Tombstones.Count)
        );
    }

    private static bool WillBuild(Snapshot now) =>
        (now.State.NeedsBuild || Repair.HasUsedHalfOfBudget(now))
        && now.State.FailureOf(JobKind.Purge) is null
        && !now.State.IsPaused(JobKind.Build);

    private static string Heading(JobKind failed) =>
        failed switch
        {
            JobKind.Ingest => "Reading the uploads failed. ",
            JobKind.Purge => "Erasing deleted rows failed. ",
            JobKind.Sweep => "Deleting leftovers failed. ",
            _ => "",
        };

    private static BuildProgress ProgressOf(Job? job) => job?.Progress ?? new(StageOf(job?.Kind), 0, 0, 0);

    private static string StageOf(JobKind? kind) =>
        kind switch
        {
            JobKind.Ingest => "reading",
            JobKind.Purge => "erasing",
            JobKind.Build => "survey",
            _ => "waiting",
        };

    private static string[] Warnings(DataSetState state)
    {
        var repeats = state.Summary is { Repeats: > 0 } summary ? RepeatedIds.Warning(summary.Repeats) : null;
        string?[] ofAllFiles = [repeats, .. state.ChoiceWarnings, state.Summary?.Caution];
        return [.. state.Files.SelectMany(WarningsOf), .. ofAllFiles.OfType<string>()];
    }

    private static IEnumerable<string> WarningsOf(StoredFile file) =>
        file
            .Warnings.Union(file.Doubts)
            .Append(file.Skipped)
            .OfType<string>()
            .Select(warning => $"{file.Upload.Name}: {warning}");

    // A file leaves the drop box only after the state names it. Looking in this order therefore never misses one.
    private async Task<Status?> FindAsync(string name, CancellationToken cancel)
    {
        Layout.RequireDataSetName(name);
        using var deadline = account.Deadline(cancel);
        var uploads = await dropBox.ListAsync(name, deadline.Token);
        if (await live.FindAsync(name, cancel) is { } now)
        {
            return Describe(now, uploads);
        }

        if (uploads.Length == 0 || await states.ReadAsync(name, cancel) is { Removing: true })
        {
            return null;
        }

        // A blob was put in the drop box of a new name, and its trigger has yet to fire.
        var unborn = DataSetState.New(name);
        return Describe(new(unborn, new Tombstones(new(unborn.Secret))), uploads);
    }
}
