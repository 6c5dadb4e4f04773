using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>A matroid of which a caller gives only the test of independence.</summary>
internal sealed class CallerMatroid(
    Func<IReadOnlyList<int>, bool> isIndependent,
    int mostPicks,
    ItemIndex index,
    CallerCode code
) : IMatroid
{
    public int MostPicks => mostPicks;

    public IConstraint WithSize(int size) => new CallerMatroid(isIndependent, size, index, code);

    public Matroid Over(RowBlock rows) => new Items(this, index.Of(rows));

    private bool Allows(int[] items) => code.Call("independence test", () => items, () => isIndependent(items));

    private sealed class Items(CallerMatroid matroid, int[] items) : Matroid
    {
        public override IndependentSet Start() => new Set(matroid, items);

        /// <summary>Nothing is known of which items are alike.</summary>
        public override ulong Kind(int row) => Hashing.Mix((ulong)items[row]);
    }

    private sealed class Set(CallerMatroid matroid, int[] items) : TruncatedSet(matroid.MostPicks)
    {
        protected override bool Fits(int row) => Allows([.. Rows, row]);

        protected override int[] Blockers(int row) =>
            [.. Rows.Where(member => Allows([.. Rows.Where(other => other != member), row]))];

        private bool Allows(int[] rows) => matroid.Allows(Array.ConvertAll(rows, row => items[row]));
    }
}
