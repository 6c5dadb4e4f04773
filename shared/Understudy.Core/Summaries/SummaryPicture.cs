using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Summaries;

/// <summary>A summary in two dimensions, to be drawn.</summary>
/// <param name="Kind">
/// <c>geo</c>: longitude and latitude. <c>projection</c>: two principal components. <c>gains</c>: rank and own value.
/// </param>
/// <param name="Points">The rows that can be picked, with the reserve's if the summary holds one.</param>
/// <param name="Reference">Some of the reference rows, if the objective has any.</param>
internal sealed record SummaryPicture(string Kind, SummaryPicture.Point[] Points, SummaryPicture.Mark[] Reference)
{
    private const int MostMarks = 4096;
    private const int MostFitted = 1024;
    private const int MostDimensions = 4096;

    public static SummaryPicture Of(SummaryContents contents)
    {
        var problem = contents.Problem;
        var rows = contents.RowsAtHand();
        var terms = problem.Model.IsOwn ? [] : problem.Recipe.Objective!.TermsOver(problem.Fit);
        var drawn = Array.Find(terms, term =>
            rows.Inputs[term.Slot] is NumberColumn { Width: > 1 and <= MostDimensions }
        );
        if (drawn is null || rows.Count == 0)
        {
            var gains = problem.Model.Objective.Over(rows).Start().Gains(rows.AllRows());
            var ranked = Ranking
                .Descending(gains, rows.Keys)
                .Select((row, rank) => new Point(rows.Id(row), rank + 1, gains[row] * contents.ValueScale));
            return new("gains", [.. ranked], []);
        }

        var slot = drawn.Slot;
        var space = drawn.Space;
        var reference = problem.Fit.Reference;

        // Like reference rows lie together, so the first ones would show only a corner of the data.
        var marks = drawn.Spec.SumsOverReference ? Ranking.Spread(reference.Count, MostMarks) : [];
        var place =
            space.Metric == Metric.Geo ? OnMap : Projection(space, (marks.Length > 2 ? reference : rows).Numbers(slot));
        return new(
            space.Metric == Metric.Geo ? "geo" : "projection",
            [
                .. rows.AllRows()
                    .Select(row =>
                        place(rows.Numbers(slot), row) is var (x, y) ? new Point(rows.Id(row), x, y) : default
                    ),
            ],
            [
                .. marks.Select(row =>
                    place(reference.Numbers(slot), row) is var (x, y) ? new Mark(reference.Keys[row], x, y) : default
                ),
            ]
        );
    }

    private static (double X, double Y) OnMap(NumberColumn column, int row)
    {
        Span<double> degrees = stackalloc double[2];
        column.CopyRow(row, degrees);
        return (degrees[1], degrees[0]);
    }

    private static Func<NumberColumn, int, (double X, double Y)> Projection(Space space, NumberColumn fitted)
    {
        var centre = space.Centre(fitted).Centre;
        double[] Centred(NumberColumn column, int row) =>
            [.. space.Point(column, row).Zip(centre, (value, mean) => value - mean)];

        double[][] points = [.. Ranking.Spread(fitted.Count, MostFitted).Select(row => Centred(fitted, row))];
        var first = PrincipalAxis(points, new double[centre.Length]);
        var second = PrincipalAxis(points, first);
        return (column, row) =>
            Centred(column, row) is var point ? (Doubles.Dot(point, first), Doubles.Dot(point, second)) : default;
    }

    /// <summary>
    /// The direction of most variance at right angles to <paramref name="across"/>, by power iteration.
    /// </summary>
    private static double[] PrincipalAxis(double[][] points, double[] across)
    {
        var random = new SeededRandom(0, "axis");
        var axis = Array.ConvertAll(across, _ => random.NextDouble() - 0.5);
        for (var step = 0; step < 24; step++)
        {
            var next = new double[axis.Length];
            foreach (var point in points)
            {
                Mix.AddWeighted(next, Doubles.Dot(point, axis), point);
            }

            Mix.AddWeighted(next, -Doubles.Dot(next, across), across);
            var length = Math.Sqrt(Doubles.Dot(next, next));
            Doubles.Scale(axis = next, length > 1e-150 ? 1 / length : 0);
        }

        return axis;
    }

    internal readonly record struct Point(string Id, double X, double Y);

    /// <summary>A reference row. Its key lets deleted rows be left out.</summary>
    internal readonly record struct Mark(ulong Key, double X, double Y);
}
