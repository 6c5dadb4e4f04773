using Understudy.Rehearsal;
using Understudy.Rows;
using Understudy.Solvers;
using Understudy.Summarizers;

namespace Understudy.Summaries;

/// <summary>Makes a summary of what Phase I kept, the rows that rehearsal adds, and the witnesses.</summary>
internal static class Assembler
{
    public static Contents Assemble(
        Problem problem,
        Kept kept,
        Probes probes,
        Shortlist shortlist,
        CancellationToken cancellation
    )
    {
        var p = problem.Parameters;
        var pool = RowBlock.Concat(probes.Rows, shortlist.Rows, kept.Rows).Canonical();
        var inPool = pool.Numbering();
        var coreset = kept.Coreset.Renumber(row => inPool[kept.Rows.Keys[row]]);
        SortedSet<int> pickable = [.. coreset.Rows];
        if (problem.Recipe.Rehearse)
        {
            var model = problem.Model;
            var instance = new Instance(
                model.Objective.Over(pool, warm: true),
                model.Matroid.Over(pool),
                pool.AllRows(),
                p.Monotone,
                p.Seed,
                cancellation
            );
            new Rehearser(instance, p, pickable).Run();
        }

        int[][] sets =
        [
            .. probes
                .Sets.Take(p.Monotone ? probes.Witnesses : 0)
                .Select(set => Array.ConvertAll(set, row => inPool[probes.Rows.Keys[row]])),
        ];
        int[] stored =
        [
            .. pickable,
            .. sets.SelectMany(set => set).Where(row => !pickable.Contains(row)).Distinct().Order(),
        ];
        var numbers = stored.Index().ToDictionary(row => row.Item, row => row.Index);
        var matroid = problem.Model.Matroid.Over(shortlist.Rows);
        var witnesses = sets.Select(
            (set, probe) =>
            {
                var (gains, keys, floor) = (shortlist.Gains[probe], shortlist.Rows.Keys, shortlist.Floors[probe]);
                var outside = matroid.Basis(
                    Ranking.Descending(gains, keys).Where(row => !pickable.Contains(inPool[keys[row]]))
                );
                return new Witness(
                    Array.ConvertAll(set, row => numbers[row]),
                    [
                        .. Enumerable
                            .Range(0, p.Rank)
                            .Select(i => Math.Max(floor, i < outside.Length ? gains[outside[i]] : 0)),
                    ],
                    matroid.Basis(Ranking.Descending(gains, keys)).Sum(row => Math.Max(0, gains[row])),
                    Slack: 0
                );
            }
        );
        return new(problem, pool.Take(stored), pickable.Count, coreset.Renumber(row => numbers[row]), [.. witnesses]);
    }
}
