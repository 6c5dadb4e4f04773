using System.Runtime.InteropServices;

namespace Understudy.Data.Formats;

/// <summary>Gathers sparse rows whose width and first index show only when all are known.</summary>
internal sealed class LibsvmRows
{
    private readonly List<(int Row, int Column, double Value)> entries = [];
    private int rows;

    // LIBSVM counts from 1, and scikit-learn from 0.
    private int lowest = 1;
    private int highest = 1;

    public void Add(int index, double value)
    {
        lowest = Math.Min(lowest, index);
        highest = Math.Max(highest, index);
        if (value != 0)
        {
            entries.Add((rows, index, value));
        }
    }

    public void EndRow() => rows++;

    /// <summary>It takes over the entries, so this can be called once.</summary>
    public SparseMatrix ToMatrix()
    {
        foreach (ref var entry in CollectionsMarshal.AsSpan(entries))
        {
            entry.Column -= lowest;
        }

        return new(rows, highest + 1L - lowest, entries);
    }
}
