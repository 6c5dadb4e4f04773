using Understudy.Rows;

namespace Understudy.Matroids;

/// <summary>A constraint, which can be put to the rows of any block.</summary>
internal interface IMatroid
{
    /// <summary>An upper bound on the rank.</summary>
    int MostPicks { get; }

    Independence Over(RowBlock rows);
}

/// <summary>A matroid over the rows of one block. Safe to share between threads; its sets are not.</summary>
internal abstract class Independence
{
    public abstract IndependentSet Start();

    /// <summary>
    /// What the constraint sees of a row, the same in every block: rows of one kind can stand in for each other.
    /// </summary>
    public virtual ulong Kind(int row) => 0;

    public IndependentSet Start(ReadOnlySpan<int> rows)
    {
        var set = Start();
        foreach (var row in rows)
        {
            set.Add(row);
        }

        return set;
    }

    /// <summary>The rows that fit, taken in the given order. By falling weight, that is a heaviest basis.</summary>
    public int[] Basis(IEnumerable<int> rows)
    {
        var set = Start();
        foreach (var row in rows)
        {
            if (set.IsFull)
            {
                break;
            }

            if (set.CanAdd(row))
            {
                set.Add(row);
            }
        }

        return [.. set.Rows];
    }
}

/// <summary>An independent set that can grow and shrink.</summary>
internal abstract class IndependentSet
{
    /// <summary>In the order added.</summary>
    public abstract IReadOnlyList<int> Rows { get; }

    /// <summary>Whether the size limit is reached. A set below it may still be a basis.</summary>
    public abstract bool IsFull { get; }

    /// <summary>Whether a row outside the set keeps it independent.</summary>
    public abstract bool CanAdd(int row);

    public abstract void Add(int row);

    public abstract void Remove(int row);

    /// <summary>
    /// For a row that cannot be added, the set's members on the circuit that it closes; none if it can never be picked.
    /// </summary>
    public abstract int[] Circuit(int row);
}
