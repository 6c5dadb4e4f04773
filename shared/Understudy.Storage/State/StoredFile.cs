using Understudy.Data;

namespace Understudy.Storage.State;

/// <summary>A file whose rows are in shards.</summary>
/// <param name="Key">Starts the names of its shards.</param>
/// <param name="Writers">For each shard, the job in whose folder it now lies.</param>
/// <param name="Rows">Every data row that it had, usable or not.</param>
/// <param name="Input">A recipe with the input options that it was read under, given or detected.</param>
internal sealed record StoredFile(
    Upload Upload,
    string Key,
    int[] Writers,
    long Rows,
    string[] Columns,
    string Input,
    string[] Warnings
)
{
    /// <summary>The <see cref="Blobs.Shards.BindingOf"/> that the skipped rows and doubts are of.</summary>
    public string? Binding { get; init; }

    public string? Skipped { get; init; }

    public string[] Doubts { get; init; } = [];

    /// <param name="binder">Has bound all its rows.</param>
    public StoredFile BoundBy(RowBinder binder, string binding) =>
        this with
        {
            Binding = binding,
            Skipped = binder.Skipped.Warning,
            Doubts = [.. binder.Doubts],
        };
}

/// <summary>The names of a shard's two blobs.</summary>
internal readonly record struct Shard(string Name)
{
    /// <summary>The file that it came from, for messages.</summary>
    public string? File { get; init; }

    public string Rows => Name + ".rows";

    public string Keys => Name + ".keys";
}
