using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data.Formats;

/// <summary>Gathers links into rows: the nodes in the order met, each with its neighbours.</summary>
internal sealed class Graph
{
    private readonly List<Record> nodes = [];
    private readonly Dictionary<ulong, int> numbers = [];
    private readonly List<List<ulong>> neighbours = [];

    public void Add(Record link)
    {
        var from = Hashing.Key(link[0]);
        var to = Hashing.Key(link[1]);
        var ofFrom = NeighboursOf(link, 0, from);
        var ofTo = NeighboursOf(link, 1, to);
        if (from != to)
        {
            ofFrom.Add(to);
            ofTo.Add(from);
        }
    }

    public int LinksOf(ReadOnlySpan<byte> node) => neighbours[numbers[Hashing.Key(node)]].Count;

    public IEnumerable<RowBatch> Batches(int laterBlockBytes)
    {
        long BytesOfLinks(int node) => sizeof(ulong) * (long)neighbours[node].Count;

        var next = 0;
        foreach (var batch in RowBatch.Of(nodes, () => ["node"], laterBlockBytes, BytesOfLinks))
        {
            yield return batch with
            {
                Links = SetColumn.Of(neighbours.GetRange(next, batch.Lines.Length)),
            };
            next += batch.Lines.Length;
        }
    }

    private List<ulong> NeighboursOf(Record link, int end, ulong key)
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, key, out var known);
        if (!known)
        {
            number = nodes.Count;
            nodes.Add(link.Only(end));
            neighbours.Add([]);
        }

        return neighbours[number];
    }
}
