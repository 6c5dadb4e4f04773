using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>
/// The transversal matroid: each label has <paramref name="each"/> slots, and every pick takes a slot of one of its
/// labels.
/// </summary>
internal sealed class SlotMatroid(int each, int slot, int mostPicks) : IMatroid
{
    public int MostPicks => mostPicks;

    public IConstraint WithSize(int size) => new SlotMatroid(each, slot, size);

    public Matroid Over(RowBlock rows) =>
        rows.Count == 0 ? new SizeMatroid(mostPicks) : new Labels(rows.Sets(slot), each, mostPicks);

    private sealed class Labels(SetColumn labels, int each, int mostPicks) : Matroid
    {
        public override IndependentSet Start() => new Matching(labels, each, mostPicks);

        public override ulong Kind(int row)
        {
            ulong kind = 0;
            foreach (var label in labels[row])
            {
                kind = Hashing.Mix(kind ^ label);
            }

            return kind;
        }
    }

    /// <summary>A label's slots, and what the last search learned of them.</summary>
    private sealed class Slots
    {
        public List<int> Taken { get; } = [];

        /// <summary>The count of changes at which a slot could be freed by moving rows.</summary>
        public long OpenAt { get; set; } = -1;

        /// <summary>The count of removals at which no slot could be freed. Adding rows never frees one.</summary>
        public long ClosedAt { get; set; } = -1;

        public long SeenBy { get; set; } = -1;

        /// <summary>The row that the search would move here.</summary>
        public int Incoming { get; set; }
    }

    private sealed class Matching(SetColumn labels, int each, int mostPicks) : TruncatedSet(mostPicks)
    {
        private readonly Dictionary<ulong, Slots> slotsOf = [];
        private readonly Dictionary<int, Slots> seatOf = [];
        private readonly List<Slots> reached = [];
        private long changes,
            removals,
            searches;

        protected override bool Fits(int row)
        {
            var unknown = false;
            foreach (var label in labels[row])
            {
                if (
                    !slotsOf.TryGetValue(label, out var slots)
                        ? each > 0
                        : slots.Taken.Count < each || slots.OpenAt == changes
                )
                {
                    return true;
                }

                unknown |= slots is not null && slots.ClosedAt != removals;
            }

            return unknown && Search(row) is not null;
        }

        protected override int[] Blockers(int row)
        {
            Search(row);
            return [.. reached.SelectMany(slots => slots.Taken)];
        }

        protected override void Enter(int row)
        {
            var target = Search(row)
                ?? throw new InvalidInputException("The stored data is damaged: its picks break the constraint.");
            while (target is not null)
            {
                var moved = target.Incoming;
                seatOf.Remove(moved, out var left);
                left?.Taken.Remove(moved);
                target.Taken.Add(moved);
                seatOf[moved] = target;
                target = left;
            }

            changes++;
        }

        protected override void Leave(int row)
        {
            seatOf.Remove(row, out var left);
            left!.Taken.Remove(row);
            changes++;
            removals++;
        }

        /// <summary>
        /// Looks breadth first for an augmenting path, and returns the label with a free slot at which it ends.
        /// </summary>
        private Slots? Search(int row)
        {
            searches++;
            reached.Clear();
            var free = Reach(row);
            for (var next = 0; free is null && next < reached.Count; next++)
            {
                for (var i = 0; free is null && i < reached[next].Taken.Count; i++)
                {
                    free = Reach(reached[next].Taken[i]);
                }
            }

            for (var onPath = free; onPath is not null; onPath = seatOf.GetValueOrDefault(onPath.Incoming))
            {
                onPath.OpenAt = changes;
            }

            for (var i = 0; free is null && i < reached.Count; i++)
            {
                reached[i].ClosedAt = removals;
            }

            return free;
        }

        private Slots? Reach(int row)
        {
            foreach (var label in labels[row])
            {
                if (!slotsOf.TryGetValue(label, out var slots))
                {
                    slotsOf[label] = slots = new();
                }

                if (slots.SeenBy != searches)
                {
                    slots.SeenBy = searches;
                    slots.Incoming = row;
                    reached.Add(slots);
                    if (slots.Taken.Count < each)
                    {
                        return slots;
                    }
                }
            }

            return null;
        }
    }
}
