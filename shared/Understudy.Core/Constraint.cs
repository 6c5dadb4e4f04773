using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy;

/// <summary>
/// Which sets of items may be picked. A summary picks at most 10,000 items, and a selection from all a
/// million.
/// </summary>
public sealed class Constraint
{
    private const string GroupColumn = "group";

    private Constraint(ConstraintSpec spec) => Spec = spec;

    internal ConstraintSpec Spec { get; }

    internal Column[] Inputs { get; private init; } = [];

    /// <summary>For each quota, the items' groups as text, by which minimums are named.</summary>
    internal Ragged<byte>[] GroupNames { get; private init; } = [];

    internal Func<IReadOnlyList<int>, bool>? IsIndependent { get; private init; }

    /// <summary>Any items, up to a number.</summary>
    /// <param name="size">The most items to pick.</param>
    public static Constraint Size(int size) => new(Sized(size));

    /// <summary>At most so many items of each group.</summary>
    /// <param name="groups">Each item's group. As in a recipe, case and spacing do not tell groups apart.</param>
    /// <param name="each">The most items of one group.</param>
    /// <param name="size">The most items in all; without it, as many as the quotas allow.</param>
    /// <param name="except">Groups with a quota of their own. 0 bars a group.</param>
    public static Constraint Quotas(
        IEnumerable<string> groups,
        int each,
        int? size = null,
        IReadOnlyDictionary<string, int>? except = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegative(each);
        return Of(
            groups,
            size,
            new(GroupColumn, each, Copy(except ?? new Dictionary<string, int>(), int.MaxValue, nameof(except)))
        );
    }

    /// <summary>At least so many items of every group.</summary>
    /// <param name="groups">Each item's group. Case and spacing do not tell groups apart.</param>
    /// <param name="min">The fewest items of one group.</param>
    /// <param name="size">The most items in all.</param>
    /// <param name="each">The most items of one group; null for any number.</param>
    public static Constraint Minimums(IEnumerable<string> groups, int min, int size, int? each = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(min);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(min, Limits.Size);
        return Of(groups, size, UpTo(each) with { Min = min });
    }

    /// <summary>At least so many items of some groups.</summary>
    /// <param name="groups">Each item's group. Case and spacing do not tell groups apart.</param>
    /// <param name="min">The fewest items of each group that it names.</param>
    /// <param name="size">The most items in all.</param>
    /// <param name="each">The most items of one group; null for any number.</param>
    public static Constraint Minimums(
        IEnumerable<string> groups,
        IReadOnlyDictionary<string, int> min,
        int size,
        int? each = null
    )
    {
        ArgumentNullException.ThrowIfNull(min);
        return Of(groups, size, UpTo(each) with { MinOf = Copy(min, Limits.Size, nameof(min)) });
    }

    /// <summary>Each group gets its share of the picks, rounded up or down.</summary>
    /// <param name="groups">Each item's group. Case and spacing do not tell groups apart.</param>
    /// <param name="size">The items to pick.</param>
    public static Constraint Proportional(IEnumerable<string> groups, int size) =>
        Of(groups, size, UpTo(null) with { Proportional = true });

    /// <summary>Items whose costs add up to no more than a total.</summary>
    /// <param name="costs">Each item's cost, from 0 to 10¹⁵.</param>
    /// <param name="total">The most to spend.</param>
    /// <param name="size">The most items in all; without it, as many as the budget allows.</param>
    public static Constraint Budget(IEnumerable<double> costs, double total, int? size = null)
    {
        ArgumentNullException.ThrowIfNull(costs);
        if (total is not (>= 0 and <= BudgetSpec.LargestTotal))
        {
            throw new ArgumentOutOfRangeException(nameof(total), total, "The total must be from 0 to 1e18.");
        }

        double[] amounts = [.. costs];
        return Array.FindIndex(amounts, cost => cost is not (>= 0 and <= NumberColumn.Largest)) is >= 0 and var item
            ? throw new ArgumentException($"The cost of item {item} is not a number from 0 to 1e15.", nameof(costs))
            : new(Sized(size) with { Budget = new("cost", total) }) { Inputs = [NumberColumn.Of(amounts, 1)] };
    }

    /// <summary>Any matroid, given by its test of independence.</summary>
    /// <param name="isIndependent">
    /// Whether the items may be picked together. Every part of an allowed set must be allowed, and of two allowed sets
    /// the smaller must be able to take in some item of the larger. The empty set is never asked for.
    /// </param>
    /// <param name="size">The most items in all; without it, as many as the test allows.</param>
    public static Constraint FromTest(Func<IReadOnlyList<int>, bool> isIndependent, int? size = null)
    {
        ArgumentNullException.ThrowIfNull(isIndependent);
        return new(Sized(size)) { IsIndependent = isIndependent };
    }

    /// <summary>
    /// The sets that obey both this and another. Their groups may cross. Answers and errors call the quotas
    /// <c>group</c>, <c>group2</c> and so on, in order.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// One is a test, both have a budget, they are for different numbers of items, or there are over 16 quotas.
    /// </exception>
    public Constraint And(Constraint other)
    {
        ArgumentNullException.ThrowIfNull(other);
        QuotaSpec[] quotas = [.. Spec.Quotas, .. other.Spec.Quotas];
        var fault =
            (IsIndependent ?? other.IsIndependent) is not null ? "A test of independence joins no other constraint."
            : Spec.Budget is not null && other.Spec.Budget is not null ? "There can be only one budget."
            : quotas.Length > ConstraintSpec.MostQuotas ? $"There can be only {ConstraintSpec.MostQuotas} quotas."
            : Inputs.Concat(other.Inputs).DistinctBy(input => input.Count).Count() > 1
                ? "They are for different numbers of items."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(other));
        }

        var spec = Sized(new[] { Spec.Size, other.Spec.Size }.Min()) with
        {
            Quotas =
            [
                .. quotas.Select(
                    (quota, at) => quota with { Column = at == 0 ? GroupColumn : $"{GroupColumn}{at + 1}" }
                ),
            ],
            Budget = Spec.Budget ?? other.Spec.Budget,
        };
        return new(spec)
        {
            Inputs = [.. Inputs.Concat(other.Inputs).OrderBy(input => input is NumberColumn)],
            GroupNames = [.. GroupNames, .. other.GroupNames],
        };
    }

    /// <summary>The groups' names as the items' fields, where there are minimums to name.</summary>
    internal Field[] Fields() =>
        Spec.HasMinimums ? [.. Spec.Quotas.Zip(GroupNames, (quota, names) => new Field(quota.Column, names))] : [];

    private static ConstraintSpec Sized(int? size) =>
        size is < 1 or > Limits.SizeFromData
            ? throw new ArgumentOutOfRangeException(
                nameof(size),
                size,
                $"The size must be from 1 to {Limits.SizeFromData}."
            )
            : new() { Size = size };

    private static QuotaSpec UpTo(int? each)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(each ?? 0, nameof(each));
        return new(GroupColumn, each ?? QuotaSpec.NoMaximum, new Dictionary<string, int>());
    }

    private static Dictionary<string, int> Copy(IReadOnlyDictionary<string, int> counts, int most, string name) =>
        counts.Values.Any(count => count < 0 || count > most)
        || counts.Keys.DistinctBy(Hashing.Fold).Count() < counts.Count
            ? throw new ArgumentException("A quota is negative or too large, or two spellings name one group.", name)
            : new(counts);

    private static Constraint Of(IEnumerable<string> groups, int? size, QuotaSpec quota)
    {
        ArgumentNullException.ThrowIfNull(groups);
        if (quota.Contradiction() is { } fault)
        {
            throw new ArgumentException($"The quota {fault}.");
        }

        string[] names =
        [
            .. groups.Select(
                (group, item) => group ?? throw new ArgumentException($"Item {item} has no group.", nameof(groups))
            ),
        ];
        return new(Sized(size) with { Quotas = [quota] })
        {
            Inputs = [SetColumn.Of(names.Select(name => new[] { Hashing.Label(name) }))],
            GroupNames = [Texts.Of(names)],
        };
    }
}
