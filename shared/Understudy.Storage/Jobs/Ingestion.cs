using Microsoft.Extensions.Logging;
using Understudy.Data;
using Understudy.Storage.Blobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>
/// Reads one file of the drop box into shards, a block at a time, leaving out deleted rows; or says why it is refused.
/// </summary>
internal sealed class Ingestion(
    JobRunner runner,
    DropBox dropBox,
    Shards shards,
    RecipeFit fit,
    LiveDataSets live,
    ServiceSettings settings,
    ILogger<Ingestion> logger
)
{
    // A file that takes its worker down with it would otherwise be delivered for ever.
    private const int MostAttempts = 6;

    public Task StoreAsync(JobPart part, CancellationToken cancel) =>
        runner.RunAsync(part.Job, 0, _ => StoreOnceAsync(part, cancel), cancel);

    private static DataSetState Storing(DataSetState state, StoredFile file, Resolution resolution)
    {
        var others = Array.FindAll(state.Files, other => other.Upload.Name != file.Upload.Name);
        return Settling(state, file.Upload).Revised().Resolving(resolution) with
        {
            Files = [.. others, file],
            Checkpoint = others.Length == state.Files.Length ? state.Checkpoint : null,
        };
    }

    private static DataSetState Refusing(DataSetState state, Upload upload, Notice notice)
    {
        var settled = Settling(state, upload);
        return settled with
        {
            Refused = [.. settled.Refused, new(upload, notice.After(state.Job!.Deletions), IsNews: true)],
        };
    }

    private static DataSetState Settling(DataSetState state, Upload upload) =>
        state with
        {
            Refused = Array.FindAll(state.Refused, refusal => refusal.Upload.Name != upload.Name),
            Job = state.Job! with { UploadsDone = state.Job.UploadsDone + 1, Attempts = 0 },
        };

    private async Task StoreOnceAsync(JobPart part, CancellationToken cancel)
    {
        Task<DataSetState?> WhileUnsettled(Func<DataSetState, DataSetState> change) =>
            runner.ChangeAsync(part.Job, state => state.Job!.UploadsDone == part.Part ? change(state) : null, cancel);

        var state = await WhileUnsettled(now => now with { Job = now.Job! with { Attempts = now.Job.Attempts + 1 } });
        if (part.Job.IsCurrentIn(state) && state!.Job!.UploadsDone == part.Part)
        {
            await WhileUnsettled(await OutcomeAsync(state, state.Job.Uploads[part.Part], cancel));
        }
    }

    /// <summary>Reads the file, and returns the change of state that settles it.</summary>
    private async Task<Func<DataSetState, DataSetState>> OutcomeAsync(
        DataSetState state,
        Upload upload,
        CancellationToken cancel
    )
    {
        try
        {
            if (state.HasStored(upload))
            {
                return now => Settling(now, upload);
            }

            if (upload.Bytes > ServiceLimits.UploadBytes || state.Job!.Attempts > MostAttempts)
            {
                throw new InvalidInputException(
                    upload.Bytes > ServiceLimits.UploadBytes
                        ? $"{upload.Name} is over the limit of {ServiceLimits.UploadBytes >> 30} GiB. "
                            + "Split it into several files."
                        : $"{upload.Name}: Reading it was cut off {MostAttempts} times. "
                            + "It may need more memory or time than a worker has."
                );
            }

            await using var stream = await dropBox.OpenAsync(state.Name, upload, cancel);
            var tombstones = await live.LogOf(state).ReadThroughAsync(state.Job.Deletions, cancel);
            var (stored, resolution) = await Concurrently.OnOwnThread(
                () => Read(state, upload, stream, tombstones.Contains, cancel),
                cancel
            );

            // Only now may it be known which of the recipe's conditions lists ids.
            return now => Storing(now, stored, resolution).Forgetting(tombstones.Contains);
        }
        catch (Exception error) when (!StorageAccount.IsOutage(error))
        {
            if (!(await dropBox.ListAsync(state.Name, cancel)).Contains(upload))
            {
                // Replaced or taken away while it was read.
                return now => Settling(now, upload);
            }

            var notice = Notice.Of(
                error as InvalidInputException ?? new($"{upload.Name} cannot be read. {Telemetry.Describe(error)}")
            );
            logger.Refused(state.Name, notice.WithoutData);
            return now => Refusing(now, upload, notice);
        }
    }

    private (StoredFile, Resolution) Read(
        DataSetState state,
        Upload upload,
        Stream stream,
        Func<ulong, bool> isDeleted,
        CancellationToken cancel
    )
    {
        var job = state.Job!;
        var given = state.GivenRecipe();
        var others = Array.FindAll(state.Files, other => other.Upload.Name != upload.Name);

        using var file = DataFile.Open(stream, upload.Name, RecipeFit.ToReadBy(state, others));
        var resolution = fit.ToNewFileAsync(state, others, file.First).GetAwaiter().GetResult();
        var deleted = resolution.Recipe.DeletedAmong(file.First.Columns, isDeleted);
        var recipe = resolution.Recipe.Without(isDeleted);
        var binder = new RowBinder(recipe);
        var key = $"f{job.Number}.{job.UploadsDone}";
        using var writes = new Writes();
        foreach (var block in file.Blocks().SelectMany(Split))
        {
            var shard = state.ShardOf(key, writes.Count, job.Number);
            var (rows, keys) = Shards.Without(isDeleted, block.WithoutColumns(deleted), block.Keys(recipe.Input.Id));
            shards.Keep(shard, recipe, binder.Bind(rows));
            writes.Add(Task.Run(() => shards.WriteAsync(shard, rows, keys, cancel), cancel));
        }

        writes.Finish();
        var report = file.Report;
        int[] writers = [.. Enumerable.Repeat(job.Number, writes.Count)];
        var stored = new StoredFile(
            upload,
            key,
            writers,
            report.Rows,
            [.. report.Columns.Except(deleted)],
            RecipeFit.InputOf(given, report),
            [.. report.Warnings]
        );
        return (stored.BoundBy(binder, Shards.BindingOf(recipe)), resolution);
    }

    private IEnumerable<RawBlock> Split(RawBlock block) =>
        Enumerable
            .Range(0, ((block.Count - 1) / settings.ShardRows) + 1)
            .Select(part => block.Where(row => row / settings.ShardRows == part));
}
