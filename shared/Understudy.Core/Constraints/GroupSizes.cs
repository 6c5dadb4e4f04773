using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Constraints;

/// <summary>What the data contributes to the meaning of quotas. With the recipe, it fixes them for good.</summary>
/// <param name="Rows">For each quota, the rows of each group; empty where its limits do not depend on them.</param>
/// <param name="Cross">Whether some groups overlap without one holding the other.</param>
internal sealed record GroupSizes(Dictionary<ulong, long>[] Rows, bool Cross)
{
    private const long MostRows = 1L << 40;

    /// <summary>Maximums that nest need nothing of the data.</summary>
    public static GroupSizes None { get; } = new([], false);

    public bool IsNone => Rows.Length == 0 && !Cross;

    public static GroupSizes Read(ByteReader reader) => new(reader.List(() => ReadColumn(reader)), reader.Flag());

    public Quota[] Quotas(ConstraintSpec spec) =>
        [
            .. spec.Quotas.Select(
                (quota, column) => new Quota(quota, Rows.ElementAtOrDefault(column) ?? [], spec.MostPicks)
            ),
        ];

    public void Write(ByteWriter writer)
    {
        writer.List(Rows, column =>
        {
            ulong[] groups = [.. column.Keys.Order()];
            writer.Array<ulong>(groups);
            writer.Array<long>(Array.ConvertAll(groups, group => column[group]));
        });
        writer.Flag(Cross);
    }

    private static Dictionary<ulong, long> ReadColumn(ByteReader reader)
    {
        var groups = reader.Array<ulong>();
        var rows = reader.Array<long>();
        ByteReader.Require(
            groups.Distinct().Count() == groups.Length
                && groups.Length == rows.Length
                && rows.All(count => count is > 0 and < MostRows),
            "its groups are miscounted"
        );
        return groups.Zip(rows).ToDictionary();
    }
}
