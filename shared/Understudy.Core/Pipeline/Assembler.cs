using Understudy.Bounds;
using Understudy.PhaseOne;
using Understudy.PhaseTwo;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Pipeline;

/// <summary>Makes a summary of what Phase I kept, the rows that rehearsal adds, and the bounds.</summary>
internal static class Assembler
{
    public static SummaryContents Assemble(
        Problem problem,
        CoresetRows kept,
        Probes probes,
        Shortlist shortlist,
        CancellationToken cancellation
    )
    {
        var parameters = problem.Parameters;
        var pool = RowBlock.Concat(probes.Rows, shortlist.Rows, kept.Rows).Canonical();
        var inPool = pool.Numbering();
        var coreset = kept.Coreset.Renumber(row => inPool[kept.Rows.Keys[row]]);
        SortedSet<int> pickable = [.. coreset.Rows];
        if (problem.Recipe.Rehearse)
        {
            var model = problem.Model;
            var instance = new Instance(
                model.Objective.Over(pool, warm: true),
                model.Constraint.Over(pool),
                pool.AllRows(),
                parameters.Monotone,
                parameters.Seed,
                cancellation
            );
            new Rehearser(instance, parameters, pickable).Run();
        }

        int[][] sets =
        [
            .. probes
                .Sets.Take(parameters.Monotone ? probes.BoundingSets : 0)
                .Select(set => Array.ConvertAll(set, row => inPool[probes.Rows.Keys[row]])),
        ];
        int[] stored =
        [
            .. pickable,
            .. sets.SelectMany(set => set).Where(row => !pickable.Contains(row)).Distinct().Order(),
        ];
        var numbers = stored.Index().ToDictionary(row => row.Item, row => row.Index);
        var constraint = problem.Model.Constraint.Over(shortlist.Rows);
        bool IsOutside(int row) => !pickable.Contains(inPool[shortlist.Rows.Keys[row]]);
        var bounds = sets.Select(
            (set, probe) =>
                StoredBound.Of(
                    Array.ConvertAll(set, row => numbers[row]),
                    new(constraint, shortlist.Gains[probe], shortlist.Rows.Keys),
                    IsOutside,
                    shortlist.Floors[probe],
                    parameters.Rank
                )
        );

        return new(problem, pool.Take(stored), pickable.Count, coreset.Renumber(row => numbers[row]), [.. bounds]);
    }
}
