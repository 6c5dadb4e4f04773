using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Storage.Blobs;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

/// <summary>The links that some of a shard's nodes have in earlier files.</summary>
internal sealed record EarlierLinks(ulong[] Nodes, SetColumn Links) : IStorable<EarlierLinks>
{
    public static EarlierLinks Read(ByteReader reader) => new(reader.Array<ulong>(), (SetColumn)Column.Read(reader));

    public void Write(ByteWriter writer)
    {
        writer.Array<ulong>(Nodes);
        Links.Write(writer);
    }
}

/// <summary>
/// Makes one graph of several edge lists: a node's last row gains the links of its earlier ones. That is done for each
/// build, as a file that is replaced takes its links with it.
/// </summary>
internal sealed class SharedNodes(Shards shards, DataBlobs blobs, WorkerCache cache)
{
    public static bool MayOccurIn(DataSetState state) =>
        state.Files.Length > 1 && state.ResolvedRecipe().Inputs.Any(slot => slot.Kind == InputKind.Links);

    /// <summary>Stores for each shard the links of the rows that its own replace, in one range of keys.</summary>
    public async Task CollectAsync(DataSetState state, int range, Repeats repeats, CancellationToken cancel)
    {
        var earlier = new Dictionary<ulong, List<ulong>>();
        foreach (var (index, shard) in state.Shards().Index())
        {
            var keys = (await shards.KeysAsync(shard).WaitAsync(cancel)).Rows;
            var replaced = repeats.InShard[index];
            if (replaced.Length > 0)
            {
                var links = (await shards.RawAsync(shard).WaitAsync(cancel)).Links!;
                foreach (var row in replaced)
                {
                    earlier.TryAdd(keys[row], []);
                    earlier[keys[row]].AddRange(links[row]);
                }
            }

            ulong[] last =
            [
                .. keys.Where((key, row) => earlier.ContainsKey(key) && Array.BinarySearch(replaced, row) < 0),
            ];
            var gained = new EarlierLinks(last, SetColumn.Of(last.Select(node => earlier[node])));
            await blobs.UploadAsync(BlobOf(state, range, index), DataBlobs.Encode(gained), cancel);
            Array.ForEach(last, node => earlier.Remove(node));
        }
    }

    /// <summary>A shard as the engine reads it, with the links of all files.</summary>
    public Task<RowBlock> JoinedAsync(DataSetState state, int shard, int ranges, Func<Task<RowBlock>> own) =>
        cache.GetAsync($"{BlobOf(state, 0, shard)}{WorkerCache.Derived}joined", async () =>
        {
            var stored = await Task.WhenAll(
                Enumerable.Range(0, ranges).Select(range => blobs.DownloadAsync(BlobOf(state, range, shard)))
            );
            var earlier = stored
                .Select(DataBlobs.Decode<EarlierLinks>)
                .SelectMany(part => part.Nodes.Select((node, row) => (node, part.Links[row].ToArray())))
                .ToDictionary();
            var joined = Join(await own(), state.ResolvedRecipe().Inputs, earlier);
            return (joined, joined.Bytes);
        });

    private static RowBlock Join(RowBlock rows, InputSlot[] slots, Dictionary<ulong, ulong[]> earlier)
    {
        Column Joined(int slot) =>
            SetColumn.Of(
                rows.Keys.Select(
                    (node, row) => earlier.GetValueOrDefault(node, []).Concat(rows.Sets(slot)[row].ToArray())
                )
            );

        return rows.WithInputs([
            .. slots.Select((input, slot) => input.Kind == InputKind.Links ? Joined(slot) : rows.Inputs[slot]),
        ]);
    }

    private static string BlobOf(DataSetState state, int range, int shard) =>
        $"{state.Folder(state.Job!.Number)}links-{range}-{shard}";
}
