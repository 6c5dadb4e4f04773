using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Formats;

/// <summary>Gathers links into rows: the nodes in the order met, each with its neighbours.</summary>
internal sealed class Graph
{
    private readonly List<Record> nodes = [];
    private readonly List<ulong> keys = [];
    private readonly List<int> degrees = [];
    private readonly Dictionary<ulong, int> numbers = [];

    // In the order read: a list for each node would cost several cache misses a link.
    private readonly List<(int From, int To)> links = [];

    public void Add(Record link)
    {
        var from = NumberOf(link, 0);
        var to = NumberOf(link, 1);
        if (from != to)
        {
            links.Add((from, to));
            degrees[from]++;
            degrees[to]++;
        }
    }

    public int LinksOf(ReadOnlySpan<byte> node) => degrees[numbers[Hashing.Key(node)]];

    public IEnumerable<RowBatch> Batches(int laterBlockBytes)
    {
        long BytesOfLinks(int node) => sizeof(ulong) * (long)degrees[node];

        var neighbours = Neighbours();
        var next = 0;
        foreach (var batch in RowBatch.Of(nodes, () => ["node"], laterBlockBytes, BytesOfLinks))
        {
            yield return batch with
            {
                Links = SetColumn.Of(neighbours[next..(next + batch.Lines.Length)]),
            };
            next += batch.Lines.Length;
        }
    }

    private ulong[][] Neighbours()
    {
        ulong[][] neighbours = [.. degrees.Select(degree => new ulong[degree])];
        var filled = new int[neighbours.Length];
        foreach (var (from, to) in links)
        {
            neighbours[from][filled[from]++] = keys[to];
            neighbours[to][filled[to]++] = keys[from];
        }

        return neighbours;
    }

    private int NumberOf(Record link, int end)
    {
        var key = Hashing.Key(link[end]);
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out var known);
        if (!known)
        {
            number = nodes.Count;
            nodes.Add(link.Only(end));
            keys.Add(key);
            degrees.Add(0);
        }

        return number;
    }
}
