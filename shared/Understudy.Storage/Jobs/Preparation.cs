using Understudy.Data;
using Understudy.Primitives;
using Understudy.Storage.Blobs;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>For each shard, the positions of the rows that a later row replaces, among the keys of one range.</summary>
internal sealed record Repeats(int[][] InShard) : IStorable<Repeats>
{
    public static Repeats Read(ByteReader reader) => new(reader.List(reader.Array<int>));

    public void Write(ByteWriter writer) => writer.List(InShard, rows => writer.Array<int>(rows));
}

/// <summary>
/// What a build does before its first plan. It finds repeated ids, a range of keys in each part, and counts again the
/// rows with gaps if the recipe now reads other columns. Replaced rows stay stored, as they come back if the file that
/// hides them is replaced.
/// </summary>
internal sealed class Preparation(JobRunner runner, Shards shards, SharedNodes sharedNodes, DataBlobs blobs)
{
    private const long KeysInRange = 4_000_000;

    public static int Parts(DataSetState state)
    {
        var binding = Shards.BindingOf(state.ResolvedRecipe());
        return Ranges(state) + (state.Files.Any(file => file.Binding != binding) ? state.Files.Length : 0);
    }

    public Task RunAsync(JobPart part, CancellationToken cancel) =>
        runner.RunAsync(
            part.Job,
            0,
            state =>
                part.Part < Ranges(state)
                    ? FindRepeatsAsync(state, part.Part, cancel)
                    : CountGapsAsync(part.Job, state, part.Part - Ranges(state), cancel),
            cancel
        );

    public Task<Repeats[]> RepeatsAsync(DataSetState state) =>
        Task.WhenAll(
            Enumerable.Range(0, Ranges(state)).Select(range => blobs.ReadAsync<Repeats>(BlobOf(state, range)))
        );

    // Row numbers and the nodes of one edge list do not repeat.
    private static int Ranges(DataSetState state) =>
        state.Files.Length == 1 && state.ResolvedRecipe().Input.Id is null ? 0 : (int)(state.Rows / KeysInRange) + 1;

    private static string BlobOf(DataSetState state, int range) => $"{state.Folder(state.Job!.Number)}repeats-{range}";

    private async Task FindRepeatsAsync(DataSetState state, int range, CancellationToken cancel)
    {
        var ranges = (ulong)Ranges(state);
        var positions = new List<int[]>();
        var keys = new List<ulong[]>();
        foreach (var batch in state.Shards().Chunk(8))
        {
            foreach (var shard in await Task.WhenAll(batch.Select(shards.KeysAsync)).WaitAsync(cancel))
            {
                positions.Add([
                    .. Enumerable.Range(0, shard.Rows.Length).Where(row => shard.Rows[row] % ranges == (ulong)range),
                ]);
                keys.Add(Array.ConvertAll(positions[^1], row => shard.Rows[row]));
            }
        }

        var superseded = RepeatedIds.Superseded(keys);
        int[][] repeats =
        [
            .. positions.Select((rows, shard) => rows.Where((_, at) => superseded[shard][at]).ToArray()),
        ];
        await blobs.WriteAsync(BlobOf(state, range), new Repeats(repeats), cancel);
        if (SharedNodes.MayOccurIn(state))
        {
            await sharedNodes.CollectAsync(state, range, new(repeats), cancel);
        }
    }

    private async Task CountGapsAsync(JobRef job, DataSetState state, int index, CancellationToken cancel)
    {
        var recipe = state.ResolvedRecipe();
        var file = state.Files[index];
        var binder = new RowBinder(recipe);
        var binding = Shards.BindingOf(recipe);
        if (file.Binding == binding)
        {
            return;
        }

        foreach (var shard in state.ShardsOf(file))
        {
            shards.Keep(shard, recipe, binder.Bind(await shards.RawAsync(shard).WaitAsync(cancel)));
        }

        var counted = file.BoundBy(binder, binding);
        await runner.ChangeAsync(
            job,
            now => now with { Files = [.. now.Files[..index], counted, .. now.Files[(index + 1)..]] },
            cancel
        );
    }
}
