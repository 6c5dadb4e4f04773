using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>
/// The paper's V_d in a stream: the rows of the largest values so far. Of equal values the earlier row stays.
/// </summary>
internal sealed class TopRows(int count)
{
    private PriorityQueue<int, (double Value, long Earliness)> heap = new();
    private long arrivals;

    /// <summary>By falling value.</summary>
    public int[] Rows => [.. Sorted().Select(entry => entry.Element)];

    /// <summary>Adds a row, and gives up the one of least value once there are too many.</summary>
    public (int Row, double Value)? PushAndPop(int row, double value)
    {
        var rank = (value, --arrivals);
        if (heap.Count < count)
        {
            heap.Enqueue(row, rank);
            return null;
        }

        return heap.TryPeek(out _, out var least) && least.Value < value
            ? (heap.DequeueEnqueue(row, rank), least.Value)
            : (row, value);
    }

    public void Renumber(Func<int, int> number) =>
        heap = new(
            heap.UnorderedItems.Select(entry => (Row: number(entry.Element), entry.Priority))
                .Where(entry => entry.Row >= 0)
        );

    public void Write(ByteWriter writer)
    {
        writer.Array<int>(Rows);
        writer.Array<double>([.. Sorted().Select(entry => entry.Priority.Value)]);
    }

    public void Read(ByteReader reader)
    {
        foreach (var (row, value) in reader.Array<int>().Zip(reader.Array<double>()))
        {
            PushAndPop(row, value);
        }
    }

    private IEnumerable<(int Element, (double Value, long Earliness) Priority)> Sorted() =>
        heap.UnorderedItems.OrderByDescending(entry => entry.Priority);
}
