using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy;

/// <summary>
/// Which sets of items may be picked: a matroid. A summary picks at most 10,000 items, and a selection from all a
/// million.
/// </summary>
public sealed class Constraint
{
    private Constraint(int? size, params QuotaSpec[] quotas) =>
        Spec = size is < 1 or > Limits.SizeFromData
            ? throw new ArgumentOutOfRangeException(
                nameof(size),
                size,
                $"The size must be from 1 to {Limits.SizeFromData}."
            )
            : new() { Size = size, Quotas = quotas };

    internal ConstraintSpec Spec { get; }

    internal Column[] Inputs { get; private init; } = [];

    internal Func<IReadOnlyList<int>, bool>? IsIndependent { get; private init; }

    /// <summary>Any items, up to a number.</summary>
    /// <param name="size">The most items to pick.</param>
    public static Constraint Size(int size) => new(size);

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
        ArgumentNullException.ThrowIfNull(groups);
        ArgumentOutOfRangeException.ThrowIfNegative(each);
        var own = new Dictionary<string, int>(except ?? new Dictionary<string, int>());
        if (own.Values.Any(most => most < 0) || own.Keys.DistinctBy(Hashing.Fold).Count() < own.Count)
        {
            throw new ArgumentException("A quota is negative, or two spellings name one group.", nameof(except));
        }

        var column = SetColumn.Of(
            groups.Select(
                (group, item) =>
                    new[]
                    {
                        Hashing.Label(
                            group ?? throw new ArgumentException($"Item {item} has no group.", nameof(groups))
                        ),
                    }
            )
        );
        return new(size, new QuotaSpec("group", each, own)) { Inputs = [column] };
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
        return new(size) { IsIndependent = isIndependent };
    }
}
