using Understudy.Bounds;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Solvers;

namespace Understudy.Selecting;

/// <summary>
/// Chooses the precision, sample, solver, bound and effort for an instance, by its <see cref="PlanLimits"/>.
/// </summary>
internal static class Planner
{
    /// <summary>Of the search for multipliers, where nobody asked for polishing.</summary>
    private const double UnpolishedEffort = 0.5;

    /// <summary>Small data is searched in double precision, in which a bound can meet the picks.</summary>
    public static Problem ForAllRows(Problem problem, RowBlock rows)
    {
        var reference = problem.Fit.Reference;
        var cycles = (double)rows.Count * reference.Count * (1 + (reference.Widths.Sum() / 8.0));
        return reference.Count > 0 && cycles <= problem.Limits.CheapPass ? problem.InDoublePrecision() : problem;
    }

    /// <summary>
    /// With more columns than reference rows, a row's similarities take less room than the row, and are worth keeping.
    /// </summary>
    public static bool KeepsSimilarities(Problem problem) =>
        problem.Fit.Reference.Inputs.OfType<NumberColumn>().Any(column => column.Width > column.Count);

    public static Plan For(Source source, Instance instance, Request request) =>
        source switch
        {
            SummarySource summary => FromSummary(summary, instance, request),
            ReserveSource reserve => FromReserve(reserve, instance, request),
            _ when NeedsStages(source.Problem, instance, request) => InStages(source, instance),
            _ => FromAllRows(source, instance, request),
        };

    private static Plan FromSummary(SummarySource summary, Instance instance, Request request)
    {
        var named = request.Solver ?? summary.Problem.Parameters.Solver;
        var bounds = new StoredBounds(() => summary.Bounds(instance));
        GreedySolver papers = instance is { IsTheRecipes: true, BeforeDeletions.Kept: [] }
            ? new(named) { Greedy = (asked, _) => summary.Greedy(asked), Fallbacks = summary.Fallbacks }
            : new(named);
        if (!Repairs(instance, request))
        {
            return new(instance, Pruned(papers, instance), bounds);
        }

        var repair = new RepairSolver(named ?? Solver.Greedy);
        return new(
            instance,
            summary.HasFactor(instance)
                ? new GuaranteedSolver(repair, papers, summary, bounds)
                : Pruned(repair, instance),
            bounds
        );
    }

    private static Plan FromReserve(ReserveSource reserve, Instance instance, Request request) =>
        new(
            instance,
            Pruned(
                Repairs(instance, request)
                    ? reserve.Solver
                    : new GreedySolver(request.Solver ?? reserve.Problem.Parameters.Solver),
                instance
            ),
            new StoredBounds(() => reserve.Bounds(instance, request))
        );

    private static ISolver Pruned(ISolver solver, Instance instance) =>
        HasBudget(instance) ? new PruningSolver(solver) : solver;

    private static bool HasBudget(Instance instance) => instance.Constraint.Rules?.Costs is not null;

    private static bool Repairs(Instance instance, Request request) =>
        instance.Incumbent is not null && request.Solver is null;

    /// <summary>
    /// Swaps among all rows do better in few dimensions, so they keep the cases that they can afford and do not
    /// overfit. A named solver or reference asks for just that, however many the picks are.
    /// </summary>
    private static bool NeedsStages(Problem problem, Instance instance, Request request) =>
        problem.Recipe is { Objective: { SumsOverReference: true } objective, Solver: null, Reference: null }
        && objective.Type == FacilityLocation.Type
        && request.Solver is null
        && instance.Constraint.Rules is null
        && instance.MostPicks > problem.Limits.MostSampledPicks
        && (
            Overfitting.Occurs(problem, instance.MostPicks)
            || (
                problem.Recipe.PolishEffort is > 0 and var effort
                && !problem.Limits.AffordsSwaps(instance.MostPicks, effort)
            )
            || instance.PassCycles > problem.Limits.RepeatedPass
        );

    private static Plan InStages(Source source, Instance instance)
    {
        var evaluator = source.Evaluator.Facility!;
        var solver = new StagedSolver(evaluator, source.Problem.Recipe.PolishEffort);
        return new(instance, solver, new IdealBound(evaluator.Nearness!.Formula));
    }

    private static Plan FromAllRows(Source source, Instance instance, Request request)
    {
        var problem = source.Problem;
        var limits = problem.Limits;
        var effort = problem.Recipe.PolishEffort;
        var isTight = Subgradient.IsTight(instance);
        var judgingRows = problem.IsExact || !isTight ? 0 : JudgingSample.Size(problem, limits.JudgingSample);

        // Under a budget only greedy's set tells how many picks there are.
        var polishes =
            request.Solver is null
            && effort > 0
            && (HasBudget(instance) || limits.AffordsSwaps(instance.MostPicks, effort));

        // Without polishing, a larger sample is of use only if it is all rows, which the bound then holds for.
        var boundingPass = polishes ? Math.Max(1, effort) * limits.RepeatedPass : limits.UnpolishedPass;
        var passOnAllRows = instance.PassCycles * source.Rows.Count / Math.Max(1, problem.SampledFit.Reference.Count);
        judgingRows = polishes || (judgingRows >= source.Rows.Count && passOnAllRows <= boundingPass) ? judgingRows : 0;
        var boundingEffort =
            !Subgradient.Suits(instance) ? 0
            : polishes ? effort
            : instance.PassCycles <= boundingPass ? UnpolishedEffort
            : 0;

        var samples = new SampledInstances(problem, source.Rows, instance, source.Evaluator, judgingRows);
        ISolver solver = new GreedySolver(request.Solver ?? problem.Parameters.Solver) { Greedy = AllRowsBound.Greedy };
        solver = polishes ? new SwapSolver(solver, samples, source.Rows, effort, shortlists: isTight) : solver;
        solver = Pruned(solver, instance);
        solver = !problem.IsExact && FitsAKernel(source.Rows, limits) ? new ReorderingSolver(solver, samples) : solver;
        return new(instance, solver, new AllRowsBound(samples, source.Rows, boundingEffort, boundingPass));
    }

    private static bool FitsAKernel(RowBlock rows, PlanLimits limits) =>
        rows.Inputs.OfType<NumberColumn>()
            .All(column => (column.Width + 2L) * (rows.Count + Tiles.Panel) <= limits.MostKernelNumbers);
}
