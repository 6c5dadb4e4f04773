using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>
/// Proof that the quotas' groups nest: of any two that share a row, one holds the other. Only then are quotas a
/// matroid, as a stream needs. It keeps the id and groups of one row for each combination of groups, so that checks of
/// separate blocks can be merged.
/// </summary>
internal sealed class NestingCheck : IStorable<NestingCheck>
{
    private readonly RowBlock examples;

    private NestingCheck(RowBlock examples) => this.examples = examples;

    public static NestingCheck None { get; } = new(RowBlock.Empty);

    public static NestingCheck Of(ConstraintSpec spec, int firstSlot, RowBlock rows)
    {
        if (spec.Quotas.Count < 2 || rows.Count == 0)
        {
            return None;
        }

        var groups = rows.WithoutFields().WithInputs(rows.Inputs[firstSlot..(firstSlot + spec.Quotas.Count)]);
        var matroid = new QuotaMatroid(GroupSizes.None.Quotas(spec), 0, spec.MostPicks).Over(groups);
        var seen = new HashSet<ulong>();
        var examples = groups.Where(row => seen.Add(matroid.Kind(row)));
        return Crossing(spec, examples) is { } refusal ? throw refusal : new(examples);
    }

    /// <summary>What to tell a stream whose groups cross; null if they nest.</summary>
    /// <param name="spec">The quotas.</param>
    /// <param name="examples">Rows whose first inputs are their groups.</param>
    public static InvalidInputException? Crossing(ConstraintSpec spec, RowBlock examples) =>
        Enumerable
            .Range(0, spec.Quotas.Count)
            .SelectMany(
                one => Enumerable.Range(one + 1, spec.Quotas.Count - one - 1),
                (one, other) => Crossing(examples, one, other, spec)
            )
            .FirstOrDefault(refusal => refusal is not null);

    public static NestingCheck Merge(ConstraintSpec spec, IEnumerable<NestingCheck> checks) =>
        Of(spec, 0, RowBlock.Concat([.. checks.Select(check => check.examples)]));

    public static NestingCheck Read(ByteReader reader) => new(RowBlock.Read(reader));

    public void Write(ByteWriter writer) => examples.Write(writer);

    // Two groups cross when they share a row and each also has a row outside the other.
    private static InvalidInputException? Crossing(RowBlock rows, int one, int other, ConstraintSpec spec)
    {
        var ones = rows.Sets(one);
        var others = rows.Sets(other);
        var splitOnes = Splits(ones, others);
        var splitOthers = Splits(others, ones);
        for (var row = 0; row < rows.Count; row++)
        {
            if (
                splitOnes.TryGetValue(ones[row][0], out var inOne)
                && splitOthers.TryGetValue(others[row][0], out var inOther)
            )
            {
                var sameOne = others[inOne.First][0] != others[row][0] ? inOne.First : inOne.Second;
                var sameOther = ones[inOther.First][0] != ones[row][0] ? inOther.First : inOther.Second;
                var first = spec.Quotas[one].Column;
                var second = spec.Quotas[other].Column;
                var refusal =
                    $"The quotas on '{first}' and '{second}' cross, and a one-pass algorithm needs quotas that nest, "
                    + "as cities do in states. Use the algorithm 'centralized'.";
                return new InvalidInputException(
                    $"{refusal} Rows '{rows.Id(row)}' and '{rows.Id(sameOne)}' have the same '{first}' but differ "
                        + $"in '{second}', "
                        + $"while rows '{rows.Id(row)}' and '{rows.Id(sameOther)}' have the same '{second}' but "
                        + $"differ in '{first}'.",
                    refusal
                );
            }
        }

        return null;
    }

    /// <summary>The groups whose rows differ in the other column, each with two rows that do.</summary>
    private static Dictionary<ulong, (int First, int Second)> Splits(SetColumn groups, SetColumn other)
    {
        var firsts = new Dictionary<ulong, int>();
        var splits = new Dictionary<ulong, (int, int)>();
        for (var row = 0; row < groups.Count; row++)
        {
            var group = groups[row][0];
            if (!firsts.TryAdd(group, row) && other[firsts[group]][0] != other[row][0])
            {
                splits.TryAdd(group, (firsts[group], row));
            }
        }

        return splits;
    }
}
