using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>A constraint that is a matroid, as the paper's proofs need.</summary>
internal interface IMatroid : IConstraint
{
    new Matroid Over(RowBlock rows);

    Feasibility IConstraint.Over(RowBlock rows) => Over(rows);
}

/// <summary>A matroid over the rows of one block: it has circuits, and greedy finds its heaviest basis.</summary>
internal abstract class Matroid : Feasibility
{
    public sealed override IReadOnlyList<Matroid> Relaxations => [this];

    public abstract override IndependentSet Start();

    public new IndependentSet Start(ReadOnlySpan<int> rows) => (IndependentSet)base.Start(rows);

    /// <summary>A basis of the rows. If they come by falling weight, it is a heaviest one.</summary>
    public int[] Basis(IEnumerable<int> rows) => Fill(rows);
}

/// <summary>An independent set that can grow and shrink.</summary>
internal abstract class IndependentSet : FeasibleSet
{
    /// <summary>
    /// For a row that cannot be added, the set's members on the circuit that it closes; none if it can never be picked.
    /// </summary>
    public abstract int[] Circuit(int row);
}
