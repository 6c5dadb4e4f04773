using System.Collections;
using System.Diagnostics.CodeAnalysis;
using Understudy.Rows;

namespace Understudy.Selecting;

/// <summary>
/// A pick's columns. Cells become texts only when they are read, so a million picks take little room.
/// </summary>
internal sealed class PickFields(OrderedDictionary<string, Ragged<byte>> columns, int pick)
    : IReadOnlyDictionary<string, string>
{
    public int Count => columns.Count;

    public IEnumerable<string> Keys => columns.Keys;

    public IEnumerable<string> Values => columns.Values.Select(column => column.Text(pick));

    public string this[string key] => columns[key].Text(pick);

    /// <summary>Copies of the picks' cells, so that an answer holds on to no other row.</summary>
    public static OrderedDictionary<string, Ragged<byte>> ColumnsOf(RowBlock block, int[] picks)
    {
        var columns = new OrderedDictionary<string, Ragged<byte>>(block.Fields.Length);
        foreach (var field in block.Fields)
        {
            columns[field.Name] = field.Values.Take(picks);
        }

        return columns;
    }

    public bool ContainsKey(string key) => columns.ContainsKey(key);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out string value)
    {
        value = columns.TryGetValue(key, out var column) ? column.Text(pick) : null;
        return value is not null;
    }

    public IEnumerator<KeyValuePair<string, string>> GetEnumerator()
    {
        foreach (var (name, column) in columns)
        {
            yield return new(name, column.Text(pick));
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
