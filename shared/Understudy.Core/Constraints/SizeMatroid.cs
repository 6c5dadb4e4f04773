using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>The uniform matroid: any rows, up to a number.</summary>
internal sealed class SizeMatroid(int mostPicks) : Matroid, IMatroid
{
    public int MostPicks => mostPicks;

    public IConstraint WithSize(int size) => new SizeMatroid(size);

    public Matroid Over(RowBlock rows) => this;

    public override IndependentSet Start() => new Set(mostPicks);

    private sealed class Set(int mostPicks) : TruncatedSet(mostPicks)
    {
        protected override bool Fits(int row) => true;

        protected override int[] Blockers(int row) => [];
    }
}
