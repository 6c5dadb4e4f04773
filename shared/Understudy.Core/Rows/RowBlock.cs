using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>A column that answers show.</summary>
internal sealed record Field(string Name, Ragged<byte> Values);

/// <summary>
/// Immutable rows as the engine reads them: ids, the inputs that the recipe asks for, and fields
/// to show. Algorithms name rows by their number in a block.
/// </summary>
internal sealed class RowBlock : IStorable<RowBlock>
{
    public RowBlock(Ragged<byte> ids, Column[] inputs, Field[] fields)
        : this(ids, KeysOf(ids), inputs, fields) { }

    private RowBlock(Ragged<byte> ids, ulong[] keys, Column[] inputs, Field[] fields)
    {
        Ids = ids;
        Keys = keys;
        Inputs = inputs;
        Fields = fields;
    }

    /// <summary>No rows and no columns: joins any block.</summary>
    public static RowBlock Empty { get; } = new(Ragged<byte>.Blank(0), [], []);

    public int Count => Keys.Length;

    public Ragged<byte> Ids { get; }

    /// <summary><see cref="Hashing.Key(ReadOnlySpan{byte})"/> of each id.</summary>
    public ulong[] Keys { get; }

    public Column[] Inputs { get; }

    public Field[] Fields { get; }

    /// <summary>Of each input; null where it holds sets.</summary>
    public IEnumerable<int?> Widths => Inputs.Select(input => (input as NumberColumn)?.Width);

    public long Bytes =>
        Ids.Bytes + (8L * Count) + Inputs.Sum(input => input.Bytes) + Fields.Sum(shown => shown.Values.Bytes);

    /// <summary>Fields are matched by name, and blank where a block lacks one.</summary>
    public static RowBlock Concat(params IReadOnlyList<RowBlock> all)
    {
        RowBlock[] parts = [.. all.Where(part => part.Count > 0)];
        if (parts.Length <= 1)
        {
            return parts.FirstOrDefault() ?? all.FirstOrDefault(part => part.Inputs.Length > 0) ?? Empty;
        }

        var byName = Array.ConvertAll(parts, part => part.Fields.ToLookup(field => field.Name, field => field.Values));
        var names = parts.SelectMany(part => part.Fields.Select(field => field.Name)).Distinct();
        var keys = new ulong[parts.Sum(part => part.Count)];
        var at = 0;
        foreach (var part in parts)
        {
            part.Keys.CopyTo(keys, at);
            at += part.Count;
        }

        return new(
            Ragged<byte>.Concat([.. parts.Select(part => part.Ids)]),
            keys,
            [.. parts[0].Inputs.Select((_, slot) => Column.Concat([.. parts.Select(part => part.Inputs[slot])]))],
            [.. names.Select(Joined)]
        );

        Field Joined(string name) =>
            new(
                name,
                Ragged<byte>.Concat([
                    .. parts.Select((part, i) => byName[i][name].FirstOrDefault() ?? Ragged<byte>.Blank(part.Count)),
                ])
            );
    }

    public static RowBlock Read(ByteReader reader)
    {
        var ids = Ragged<byte>.Read(reader);
        var inputs = reader.List(() => Column.Read(reader));
        var fields = reader.List(() => new Field(reader.Text(), Ragged<byte>.Read(reader)));
        ByteReader.Require(
            inputs.All(input => input.Count == ids.Count) && fields.All(field => field.Values.Count == ids.Count),
            "columns differ in length"
        );
        return new(ids, inputs, fields);
    }

    public string Id(int row) => Ids.Text(row);

    public NumberColumn Numbers(int slot) => (NumberColumn)Inputs[slot];

    public SetColumn Sets(int slot) => (SetColumn)Inputs[slot];

    public int[] AllRows() => [.. Enumerable.Range(0, Count)];

    public RowBlock Take(int[] rows) =>
        new(
            Ids.Take(rows),
            Array.ConvertAll(rows, row => Keys[row]),
            Array.ConvertAll(Inputs, input => input.Take(rows)),
            Array.ConvertAll(Fields, field => field with { Values = field.Values.Take(rows) })
        );

    public RowBlock Where(Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Where(keep)];
        return kept.Length == Count ? this : Take(kept);
    }

    /// <summary>
    /// Each id once, the later row standing, in order of key: the same block however the rows came together.
    /// </summary>
    public RowBlock Canonical()
    {
        var rows = Numbering().Values.ToArray();
        Array.Sort(Array.ConvertAll(rows, row => Keys[row]), rows);
        return Take(rows);
    }

    /// <summary>The last row of each key.</summary>
    public Dictionary<ulong, int> Numbering()
    {
        var numbers = new Dictionary<ulong, int>(Count);
        for (var row = 0; row < Count; row++)
        {
            numbers[Keys[row]] = row;
        }

        return numbers;
    }

    public RowBlock WithoutFields() => WithFields([]);

    public RowBlock WithFields(Field[] fields) => new(Ids, Keys, Inputs, fields);

    public RowBlock WithInputs(Column[] inputs) => new(Ids, Keys, inputs, Fields);

    public void Write(ByteWriter writer)
    {
        Ids.Write(writer);
        writer.List(Inputs, input => input.Write(writer));
        writer.List(Fields, field =>
        {
            writer.Text(field.Name);
            field.Values.Write(writer);
        });
    }

    private static ulong[] KeysOf(Ragged<byte> ids)
    {
        var keys = new ulong[ids.Count];
        for (var row = 0; row < keys.Length; row++)
        {
            keys[row] = Hashing.Key(ids[row]);
        }

        return keys;
    }
}
