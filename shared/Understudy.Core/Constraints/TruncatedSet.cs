namespace Understudy.Constraints;

/// <summary>
/// An independent set of a matroid that is cut off at <paramref name="mostPicks"/> rows, which is a matroid again.
/// </summary>
internal abstract class TruncatedSet(int mostPicks) : IndependentSet
{
    private readonly List<int> rows = [];

    public sealed override IReadOnlyList<int> Rows => rows;

    public sealed override bool IsFull => rows.Count >= mostPicks;

    public sealed override bool CanAdd(int row) => !IsFull && Fits(row);

    public sealed override void Add(int row)
    {
        Enter(row);
        rows.Add(row);
    }

    public sealed override void Remove(int row)
    {
        if (rows.Remove(row))
        {
            Leave(row);
        }
    }

    // A row that only the size keeps out can take the place of any member.
    public sealed override int[] Circuit(int row) => Fits(row) ? [.. rows] : Blockers(row);

    /// <summary>Whether the row could be added if there were no size limit.</summary>
    protected abstract bool Fits(int row);

    /// <summary>For a row that does not fit, each member whose removal would make it fit.</summary>
    protected abstract int[] Blockers(int row);

    protected virtual void Enter(int row) { }

    protected virtual void Leave(int row) { }
}
