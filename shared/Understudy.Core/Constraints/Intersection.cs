using Understudy.Primitives;

namespace Understudy.Constraints;

/// <summary>
/// The sets that are independent in the matroid of every column, and within the budget. That is no matroid: a set to
/// which no row can be added may be small, and short of its minimums.
/// </summary>
internal sealed class Intersection(RuleTable rules) : Feasibility
{
    private readonly Matroid[] matroids =
        rules.Columns == 0
            ? [rules.Frame]
            : [.. Enumerable.Range(0, rules.Columns).Select(column => new ColumnMatroid(rules, column))];

    public override IReadOnlyList<Matroid> Relaxations => matroids;

    public override RuleTable Rules => rules;

    public override FeasibleSet Start() => new Set(rules, Array.ConvertAll(matroids, matroid => matroid.Start()));

    public override ulong Kind(int row)
    {
        ulong kind = 0;
        foreach (var matroid in matroids)
        {
            kind = Hashing.Mix(kind ^ matroid.Kind(row));
        }

        return kind;
    }

    private sealed class Set(RuleTable rules, IndependentSet[] parts) : FeasibleSet
    {
        private long spent;

        public override IReadOnlyList<int> Rows => parts[0].Rows;

        public override bool IsFull => parts[0].IsFull;

        public override bool CanAdd(int row)
        {
            var fits = spent + rules.CostOf(row) <= rules.Total;
            for (var part = 0; fits && part < parts.Length; part++)
            {
                fits = parts[part].CanAdd(row);
            }

            return fits;
        }

        public override void Add(int row)
        {
            spent += rules.CostOf(row);
            foreach (var part in parts)
            {
                part.Add(row);
            }
        }

        public override void Remove(int row)
        {
            var before = Rows.Count;
            foreach (var part in parts)
            {
                part.Remove(row);
            }

            spent -= (before - Rows.Count) * rules.CostOf(row);
        }
    }
}
