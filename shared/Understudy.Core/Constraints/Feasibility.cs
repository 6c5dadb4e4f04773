using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>Which sets of rows may be picked. It can be put to the rows of any block.</summary>
internal interface IConstraint
{
    /// <summary>No allowed set is larger.</summary>
    int MostPicks { get; }

    Feasibility Over(RowBlock rows);

    /// <summary>The same rules for fewer picks.</summary>
    IConstraint WithSize(int size);
}

/// <summary>
/// A constraint over the rows of one block. It answers only whether a row may join a set; every part of an allowed set
/// is allowed. Safe to share between threads; its sets are not.
/// </summary>
internal abstract class Feasibility
{
    /// <summary>
    /// At least one matroid, each of which allows every set that this constraint does. Bounds on the optimum may use
    /// only these: elsewhere, taking rows by falling weight does not find the heaviest set.
    /// </summary>
    public abstract IReadOnlyList<Matroid> Relaxations { get; }

    /// <summary>Its minimums, crossing quotas and budget; null if it has none of those.</summary>
    public virtual RuleTable? Rules => null;

    /// <summary>The empty set.</summary>
    public abstract FeasibleSet Start();

    /// <summary>
    /// What the constraint sees of a row, the same in every block: rows of one kind can stand in for each other.
    /// </summary>
    public virtual ulong Kind(int row) => 0;

    /// <summary>
    /// A row's gain for what it takes of the places and the budget. Without a budget, the gain itself.
    /// </summary>
    public double PerCost(int row, double gain) => Rules is { } rules ? gain / rules.Burden(row) : gain;

    /// <summary>The picks that groups lack of their minimums, added up.</summary>
    public int Shortfall(ReadOnlySpan<int> picks) => Rules?.Shortfall(picks) ?? 0;

    public FeasibleSet Start(ReadOnlySpan<int> rows)
    {
        var set = Start();
        foreach (var row in rows)
        {
            set.Add(row);
        }

        return set;
    }

    /// <summary>The rows that fit, taken in the given order.</summary>
    public int[] Fill(IEnumerable<int> rows)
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

    /// <param name="user">What needs a matroid, for the refusal.</param>
    /// <param name="instead">What works without one.</param>
    public Matroid AsMatroid(string user, string instead) =>
        this as Matroid
        ?? throw new InvalidInputException(
            $"{user} needs a constraint that is one matroid, and this one is not. Use {instead}."
        );
}

/// <summary>An allowed set that can grow and shrink.</summary>
internal abstract class FeasibleSet
{
    /// <summary>In the order added.</summary>
    public abstract IReadOnlyList<int> Rows { get; }

    /// <summary>Whether the size limit is reached. Below it, there may still be no row that fits.</summary>
    public abstract bool IsFull { get; }

    /// <summary>Whether a row outside the set may join it.</summary>
    public abstract bool CanAdd(int row);

    public abstract void Add(int row);

    public abstract void Remove(int row);
}
