using System.Runtime.InteropServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>
/// The laminar matroid: at most so many rows of each group. The groups must nest.
/// </summary>
internal sealed class QuotaMatroid(Quota[] quotas, int firstSlot, int mostPicks) : IMatroid
{
    public int MostPicks => mostPicks;

    public IConstraint WithSize(int size) => new QuotaMatroid(quotas, firstSlot, size);

    public Matroid Over(RowBlock rows) =>
        rows.Count == 0
            ? new SizeMatroid(mostPicks)
            : new Groups(quotas, [.. quotas.Select((_, i) => rows.Sets(firstSlot + i))], mostPicks);

    private sealed class Groups(Quota[] quotas, SetColumn[] columns, int mostPicks) : Matroid
    {
        public override IndependentSet Start() => new Set(quotas, columns, mostPicks);

        public override ulong Kind(int row)
        {
            ulong kind = 0;
            foreach (var column in columns)
            {
                kind = Hashing.Mix(kind ^ column[row][0]);
            }

            return kind;
        }
    }

    private sealed class Set(Quota[] quotas, SetColumn[] columns, int mostPicks) : TruncatedSet(mostPicks)
    {
        private readonly Dictionary<ulong, List<int>>[] members =
        [
            .. quotas.Select(_ => new Dictionary<ulong, List<int>>()),
        ];

        protected override bool Fits(int row)
        {
            for (var i = 0; i < quotas.Length; i++)
            {
                var group = columns[i][row][0];
                if (Members(i, group).Length >= quotas[i].Most(group))
                {
                    return false;
                }
            }

            return true;
        }

        // The full groups around a row form a chain, so the one with the fewest members lies within the others.
        protected override int[] Blockers(int row)
        {
            int[]? innermost = null;
            for (var i = 0; i < quotas.Length; i++)
            {
                var group = columns[i][row][0];
                var inside = Members(i, group);
                if (inside.Length >= quotas[i].Most(group) && (innermost is null || inside.Length < innermost.Length))
                {
                    innermost = inside.ToArray();
                }
            }

            return innermost ?? [];
        }

        protected override void Enter(int row)
        {
            for (var i = 0; i < quotas.Length; i++)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(members[i], columns[i][row][0], out _) ??= []).Add(row);
            }
        }

        protected override void Leave(int row)
        {
            for (var i = 0; i < quotas.Length; i++)
            {
                members[i][columns[i][row][0]].Remove(row);
            }
        }

        private Span<int> Members(int quota, ulong group) =>
            members[quota].TryGetValue(group, out var rows) ? CollectionsMarshal.AsSpan(rows) : [];
    }
}
