using System.Runtime.InteropServices;
using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>
/// A set of tokens a row, each distinct and ascending: labels, words, a group, or the keys of linked rows.
/// </summary>
internal sealed class SetColumn(Ragged<ulong> sets) : Column
{
    public Ragged<ulong> Sets => sets;

    public override int Count => sets.Count;

    public override long Bytes => sets.Bytes;

    public ReadOnlySpan<ulong> this[int row] => sets[row];

    public static SetColumn Of(IEnumerable<IEnumerable<ulong>> rows)
    {
        var builder = new Ragged<ulong>.Builder();
        foreach (var row in rows)
        {
            builder.Add(AsSet(row.ToArray()));
        }

        return new(builder.Build());
    }

    /// <summary>Sorts the tokens in place, and gives each once.</summary>
    public static ReadOnlySpan<ulong> AsSet(Span<ulong> tokens)
    {
        tokens.Sort();
        var count = 0;
        foreach (var token in tokens)
        {
            if (count == 0 || tokens[count - 1] != token)
            {
                tokens[count++] = token;
            }
        }

        return tokens[..count];
    }

    public static SetColumn ReadSets(ByteReader reader)
    {
        var read = Ragged<ulong>.Read(reader);
        for (var row = 0; row < read.Count; row++)
        {
            var set = read[row];
            for (var i = 1; i < set.Length; i++)
            {
                ByteReader.Require(set[i - 1] < set[i], "a set is out of order");
            }
        }

        return new(read);
    }

    /// <summary>
    /// The same sets with the tokens numbered from 0, by first appearance, in <paramref name="numbers"/>.
    /// </summary>
    public Ragged<int> Numbered(Dictionary<ulong, int> numbers)
    {
        var tokens = sets.Values;
        var numbered = new int[tokens.Length];
        for (var i = 0; i < tokens.Length; i++)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, tokens[i], out var known);
            numbered[i] = number = known ? number : numbers.Count - 1;
        }

        return sets.WithValues(numbered);
    }

    public SetColumn Without(Func<ulong, bool> isGone) =>
        Of(Enumerable.Range(0, Count).Select(row => this[row].ToArray().Where(token => !isGone(token))));

    public override Column Take(ReadOnlySpan<int> rows) => new SetColumn(sets.Take(rows));

    public override void Write(ByteWriter writer)
    {
        writer.Value(Layout.Sets);
        sets.Write(writer);
    }
}
