using Understudy.Constraints;
using Understudy.Rows;

namespace Understudy.PhaseOne;

/// <summary>
/// The rows that let minimums outlast d deletions: the minimum plus d of each group. The backups of a union are among
/// the backups of its parts.
/// </summary>
internal static class QuotaBackups
{
    /// <summary>
    /// A group's best rows, spread over the groups of other columns, since any of those may be full. Under a budget
    /// also its cheapest, which meet the minimum if any rows do.
    /// </summary>
    /// <param name="constraint">Over the rows.</param>
    /// <param name="among">The rows to choose from.</param>
    /// <param name="values">Each row's own.</param>
    /// <param name="keys">Break ties.</param>
    /// <param name="deletions">The paper's d.</param>
    public static IEnumerable<int> Of(Feasibility constraint, int[] among, double[] values, ulong[] keys, int deletions)
    {
        if (constraint.Rules is not { } rules)
        {
            yield break;
        }

        var required =
            from row in among
            from column in Enumerable.Range(0, rules.Columns)
            let number = rules.GroupsOf(row)[column]
            where rules.Groups[number].Least > 0
            group row by number;
        foreach (var group in required)
        {
            int[] rows = [.. group];
            var count = rules.Groups[group.Key].Least + deletions;
            var kinds = Array.ConvertAll(rows, constraint.Kind);
            var ownKeys = Array.ConvertAll(rows, row => keys[row]);
            IEnumerable<int> Leaders(ulong[] cells, Converter<int, double> score) =>
                Ranking.Leaders(cells, Array.ConvertAll(rows, score), ownKeys, count);

            var places = Leaders(kinds, row => values[row]);
            if (rules.Costs is { } costs)
            {
                places = places
                    .Union(Leaders(kinds, row => -costs[row]))
                    .Union(Leaders(new ulong[rows.Length], row => -costs[row]));
            }

            foreach (var place in places)
            {
                yield return rows[place];
            }
        }
    }
}
