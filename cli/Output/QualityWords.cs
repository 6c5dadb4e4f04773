using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Cli.Output;

/// <summary>What is known of an answer, in sentences. The measure that a person would use comes first.</summary>
internal static class QualityWords
{
    public static IEnumerable<string> Of(Answer answer, Recipe recipe)
    {
        var isEstimate = answer is { Estimated: true, Source: not AnswerSource.Data };
        var metric = recipe.Objective?.Leaves().First().Metric;
        var picked = $"{answer.Items.Count} picked by {Names.Of(answer.Solver)}";
        var spent = answer.Spent is { } total ? $", spending {Screen.Number(total)}" : "";
        if (answer.Cost is { } cost)
        {
            // The value of distances is shifted by a baseline, and its share would flatter any picks.
            yield return Distance(cost, answer.IsOptimal ? null : answer.CostFloor, metric, isEstimate)
                + (answer.Farthest is { } farthest ? $" The farthest is {Length(farthest, metric)} away." : "");
            var sampled = answer.Estimated ? " on a sample of the rows" : "";
            yield return $"{picked}{sampled}{spent}.{(answer.IsOptimal ? " No selection costs less." : "")}";
        }
        else
        {
            var proof = answer.IsOptimal ? ", the best possible" : Share(answer.AtLeast, answer.Estimated);
            yield return $"{picked}{spent}. Value {(isEstimate ? "about " : "")}{Screen.Number(answer.Value)}{proof}.";
        }
        if (answer.Unmet.Count > 0)
        {
            var lacking = answer.Unmet.Select(unmet =>
                $"{unmet.Column} {Names.Quote(unmet.Group ?? "(erased)")} has {unmet.Picked} of {unmet.Minimum}"
            );
            yield return $"Minimums not met: {Names.List([.. lacking], longest: int.MaxValue)}.";
        }

        if (answer.IsShort)
        {
            yield return "That is fewer than were asked for. The data may have more: "
                + "summarize again, or with a larger --reserve.";
        }

        if (answer.Version is not null)
        {
            yield return $"Deletions: {answer.DeletionsUsed} of the {answer.DeletionBudget} "
                + "that the summary was made for."
                + (
                    answer.Source == AnswerSource.Reserve ? " The reserve answered."
                    : answer.WithinBudget ? ""
                    : " Its guarantee no longer holds: summarize again."
                );
        }
    }

    /// <param name="floor">No selection costs less.</param>
    public static string Distance(double cost, double? floor, Metric? metric, bool isEstimate)
    {
        var (before, after) = metric switch
        {
            Metric.Geo => ("On average ", " km from a pick"),
            Metric.Euclidean => ("The mean squared distance to a pick is ", ""),
            _ => ("On average ", " from a pick"),
        };
        var proof = floor > 0 ? $"; no selection can be under {Rounded(floor.Value, Math.Floor)}" : "";
        return $"{before}{(isEstimate ? "about " : "")}{Rounded(cost, Math.Round)}{after}{proof}.";
    }

    /// <summary>The end of a sentence on the value.</summary>
    public static string Share(double? atLeast, bool estimated) =>
        atLeast is { } share
            ? $", at least {Math.Floor(1000 * share) / 10}% of the best possible"
                + (estimated ? " on a sample of the rows" : "")
            : "";

    /// <summary>Rows or demand: whole, unless it is small.</summary>
    public static string Amount(double amount) => amount >= 10 ? $"{amount:N0}" : $"{amount:G3}";

    private static string Length(double distance, Metric? metric) =>
        Rounded(distance, Math.Round) + (metric == Metric.Geo ? " km" : "");

    /// <summary>To four digits that matter.</summary>
    private static string Rounded(double number, Func<double, double> round)
    {
        var step = number > 0 ? Math.Pow(10, Math.Floor(Math.Log10(number)) - 3) : 1;
        return Screen.Number(round(number / step) * step);
    }
}
