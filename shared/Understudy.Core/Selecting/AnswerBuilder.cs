using System.Globalization;
using Understudy.Bounds;
using Understudy.Evaluating;
using Understudy.Objectives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Selecting;

/// <summary>Sets the evaluator's numbers beside the plan's bound. Of the solution it reads only the picks.</summary>
internal static class AnswerBuilder
{
    private const int Unassigned = -1;

    public static Answer Of(Solved solved)
    {
        var (source, request, plan, solution, isShort, meter) = solved;
        var problem = source.Problem;
        var picks = solution.Picks;
        var constraint = plan.Instance.Constraint;
        if (problem.Limits.IsStrict && !problem.Model.IsOwn && !RuleCheck.Allows(constraint, picks))
        {
            throw new InvalidOperationException("The picks break a rule.");
        }

        var evaluation = source.Evaluator.Evaluate(picks, meter);
        var unmet = RuleCheck.Unmet(constraint, source.Rows, picks);
        var proof = plan.Bound.Prove(plan.Instance, solution);
        var bounded = proof.Sample?.Evaluate(picks, meter) ?? evaluation;

        // Picks that miss a minimum are no allowed set, and may beat every one.
        var bounds = unmet.Length == 0 ? proof.Bounds : default;
        var unserved = evaluation.Assignment?.Unserved();
        var certificate =
            unserved > 0 && evaluation.Assignment!.Formula is { NoRoute: { } noRoute, TotalDemand: var demand }
                ? Certificate.Of(bounds, bounded.Value, bounded.Cost(), unserved.Value / demand, noRoute)
                : Certificate.Of(bounds, bounded.Value, bounded.Cost());
        var isOnAllRows = source.Summary is null || problem.IsExact;
        var isProvenForAllRows = isOnAllRows && proof.Sample is null;

        var scale = source.Summary?.ValueScale ?? 1;
        var items = Items(source, request, picks, evaluation, scale);
        var overfitting =
            source.Summary is null && !isProvenForAllRows ? Overfitting.Warning(problem, picks.Length) : null;
        var doubts = new Doubts(solved, evaluation).All().ToList();
        string?[] warnings =
        [
            Shortfalls.OfMinimums(unmet),
            Shortfalls.OfSize(solved),
            Shortfalls.OfRoutes(unserved),
            .. doubts.Select(doubt => doubt.Warning),
            WarningOf(certificate, problem),
            overfitting,
        ];
        meter.Report(1);
        return new()
        {
            Items = items,
            Value = evaluation.Value * scale,
            Cost = (source.Holdout?.Evaluate(picks, meter) ?? evaluation).Cost(),
            Farthest = isOnAllRows ? evaluation.Farthest() : null,
            Unserved = unserved,
            Spent = RuleCheck.Spent(problem.Recipe.Constraint, source.Rows, picks),
            AssignedRows = source.Summary is null ? Assigned(source, evaluation.Assignment, items) : null,
            Unmet = unmet,
            AtLeast = certificate.AtLeast,
            CostFloor = isProvenForAllRows ? certificate.CostFloor : null,
            IsOptimal = isProvenForAllRows && unmet.Length == 0 && certificate.IsOptimal,
            Estimated = !isProvenForAllRows,
            GuaranteeFactor =
                unmet.Length == 0 ? (source as SummarySource)?.Factor(plan.Instance, request.Solver) : null,
            IsShort = isShort,
            Source = source.Kind,
            Solver = solution.Solver,
            DeletionsUsed = request.DeletionsUsed,
            DeletionBudget = problem.Parameters.Deletions,
            Version = source.Summary?.Version,
            Warnings = [.. warnings.OfType<string>()],
            Doubts = [.. doubts.Select(doubt => doubt.WithoutData)],
        };
    }

    private static string? WarningOf(Certificate certificate, Problem problem)
    {
        if (certificate.Contradiction is not { } how)
        {
            return null;
        }

        var warning = $"No bound is given, because the picks contradict it: {how}.";
        return problem.Model.IsOwn ? $"{warning} The objective may not be submodular, or the constraint no matroid."
            : problem.Limits.IsStrict ? throw new InvalidOperationException(warning)
            : $"{warning} That is a fault in Understudy. The other numbers do not depend on it.";
    }

    private static Pick[] Items(Source source, Request request, int[] picks, Evaluation evaluation, double scale)
    {
        var shown = source.Problem.Recipe.WithoutDeletedColumns(source.Rows, request.Gone.Contains);
        var columns = PickFields.ColumnsOf(shown, picks);
        var represented = evaluation.Assignment?.Represented();
        Pick ItemAt(int row, int place) =>
            new(source.Rows.Id(row), evaluation.Gains[place] * scale, new PickFields(columns, place))
            {
                Represents = represented?[place] * scale,
            };
        return [.. picks.Select(ItemAt)];
    }

    /// <summary>It holds on to the ids and two numbers a row, and not to the data.</summary>
    private static IEnumerable<AssignedRow>? Assigned(Source source, Assignment? assignment, Pick[] items)
    {
        if (assignment is null || items.Length == 0)
        {
            return null;
        }

        // Columns go by their numbers.
        var ids = assignment.Formula is PointFormula ? source.Rows.Ids : null;
        return AssignedRows(
            ids,
            [.. assignment.Places.Select((place, client) => assignment.HasRoute(client) ? place : Unassigned)],
            Array.ConvertAll(assignment.Dissimilarities, assignment.Formula.Measure),
            items
        );
    }

    private static IEnumerable<AssignedRow> AssignedRows(
        Ragged<byte>? ids,
        int[] places,
        double[] measures,
        Pick[] items
    ) =>
        Enumerable
            .Range(0, places.Length)
            .Where(client => places[client] != Unassigned)
            .Select(client => new AssignedRow(
                ids?.Text(client) ?? client.ToString(CultureInfo.InvariantCulture),
                items[places[client]],
                measures[client]
            ));
}
