using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Understudy.Data;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Storage.State;

namespace Understudy.Storage.Blobs;

/// <summary>
/// The keys of a shard's rows and of the nodes that they link to: enough to find repeated and deleted ids without the
/// rows.
/// </summary>
internal sealed record ShardKeys(ulong[] Rows, ulong[] Links) : IStorable<ShardKeys>
{
    public static ShardKeys Read(ByteReader reader) => new(reader.Array<ulong>(), reader.Array<ulong>());

    public void Write(ByteWriter writer)
    {
        writer.Array<ulong>(Rows);
        writer.Array<ulong>(Links);
    }
}

/// <summary>Shards hold rows with all their columns, as read, so that another recipe needs no new upload.</summary>
internal sealed class Shards(DataBlobs blobs, WorkerCache cache)
{
    /// <summary>The same for recipes that read the same inputs from a row.</summary>
    public static string BindingOf(Recipe resolved)
    {
        var slots = resolved.Inputs.SelectMany(slot => slot.Columns.Append(slot.Separator).Append($"{slot.Kind}"));
        var types = resolved
            .Objective!.Leaves()
            .Select(leaf => leaf.Type.Name)
            .Append(resolved.Input.Id)
            .Append($"{resolved.Constraint.Forest is null}");
        return Hashing
            .Key(string.Join('\0', slots.Concat(types).Concat(RowBinder.OptionsOf(resolved))))
            .ToString("x", CultureInfo.InvariantCulture);
    }

    /// <summary>The rows whose keys are not deleted, without their links to those that are.</summary>
    public static (RawBlock Rows, ulong[] Keys) Without(Func<ulong, bool> isDeleted, RawBlock rows, ulong[] keys) =>
        (
            rows.Where(row => !isDeleted(keys[row])).WithoutLinksTo(isDeleted),
            Array.FindAll(keys, key => !isDeleted(key))
        );

    public async Task WriteAsync(Shard shard, RawBlock rows, ulong[] keys, CancellationToken cancel)
    {
        var links = new HashSet<ulong>();
        for (var row = 0; rows.Links is not null && row < rows.Count; row++)
        {
            links.UnionWith(rows.Links.Sets[row].ToArray());
        }

        await Task.WhenAll(
            blobs.UploadAsync(shard.Rows, DataBlobs.Encode(rows, rows.Bytes), cancel),
            blobs.WriteAsync(shard.Keys, new ShardKeys(keys, [.. links]), cancel)
        );
    }

    public Task<ShardKeys> KeysAsync(Shard shard) =>
        blobs.ReadAsync(shard.Keys, bytes => Decode<ShardKeys>(shard, bytes));

    public async Task<RawBlock> RawAsync(Shard shard) => Decode<RawBlock>(shard, await blobs.DownloadAsync(shard.Rows));

    /// <summary>
    /// The shard as the engine reads it, less the rows at the ascending positions <paramref name="leftOut"/>.
    /// </summary>
    public Task<RowBlock> BoundAsync(Shard shard, Recipe resolved, int[] leftOut) =>
        cache.GetAsync(BoundName(shard, resolved, leftOut), async () =>
        {
            var rows = new RowBinder(resolved).Bind(
                (await RawAsync(shard)).Where(row => Array.BinarySearch(leftOut, row) < 0)
            );
            return (rows, rows.Bytes);
        });

    /// <summary>Keeps a whole shard that was bound to check it, for the build that follows.</summary>
    public void Keep(Shard shard, Recipe resolved, RowBlock rows) =>
        cache.Put(BoundName(shard, resolved, []), rows, rows.Bytes);

    private static T Decode<T>(Shard shard, ReadOnlyMemory<byte> bytes)
        where T : class, IStorable<T>
    {
        try
        {
            return DataBlobs.Decode<T>(bytes);
        }
        catch (InvalidInputException damage)
        {
            throw new InvalidInputException($"{shard.File}: {damage.WithoutData} Upload the file again.");
        }
    }

    private static string BoundName(Shard shard, Recipe resolved, int[] leftOut) =>
        $"{shard.Rows}{WorkerCache.Derived}{BindingOf(resolved)}-"
        + $"{XxHash3.HashToUInt64(MemoryMarshal.AsBytes(leftOut.AsSpan())):x}";
}
