using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// Clients whose similarity is minus the dissimilarity itself, worked out in double precision. Their baselines are in
/// the floors instead, where they cannot swallow the digits of a short distance.
/// </summary>
internal sealed class Float64DemandPoints : DemandPoints
{
    private readonly DoublePanels? panels;
    private readonly double unit;

    public Float64DemandPoints(FacilityFormula formula)
        : base(formula)
    {
        unit = UnitOf(formula.Radius ?? formula.Baselines.DefaultIfEmpty().Average());
        Scale = Mass * (formula.Radius is null ? unit : 1);
        LeastInside = formula.Radius is null ? null : 0;
        Ideals = formula.HasCost ? new float[Count] : null;
        for (var client = 0; client < Count && formula.Radius is null; client++)
        {
            Floors[client] = -(float)(formula.Baselines[client] / unit) * (Weights?[client] ?? 1);
        }

        if (formula is PointFormula points)
        {
            panels = new(Count, points.Dimensions, (point, row) => points.Space.Point(points.Reference, row, point));
        }
    }

    public override double Scale { get; }

    /// <summary>A similarity is rounded once, its weight once, and their product once.</summary>
    public override Rounding Rounding =>
        new(OfValue: -3 * Rounding.Unit * TotalOfFloors, OfCost: 0, 3 * Rounding.Unit, OfSums: Rounding.Unit);

    protected override SimilaritySource Source(RowBlock rows, Finisher? finish)
    {
        Formula.Require(rows);
        if (Formula is not PointFormula points)
        {
            void Copy(ReadOnlySpan<int> tile, Span<double> into) =>
                Formula.From(rows, [.. tile])(0, Count, into, Padded);
            return new DoubleRows(Count, Copy, Formula.Radius ?? 0, unit, cost: 50 + Count, finish);
        }

        var column = points.ColumnOf(rows);
        void Compute(ReadOnlySpan<int> tile, Span<double> into) => Write(points, points.PointsOf(column, tile), into);
        var cost = (long)Padded * (points.Dimensions + 8) / 8;
        return new DoubleRows(Count, Compute, Formula.Radius ?? 0, unit, cost, finish);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(PointFormula formula, double[] points, Span<double> into)
    {
        panels!.SquaredDistances(points, into);
        var squares = formula.Squares;
        for (var place = 0; place < points.Length / formula.Dimensions; place++)
        {
            var ofRow = into.Slice(place * Padded, Count);
            if (formula.Space.Metric is Metric.Distance or Metric.Geo)
            {
                TensorPrimitives.Sqrt(ofRow, ofRow);
            }

            var square = formula.SquareOf(points.AsSpan(place * formula.Dimensions, formula.Dimensions));
            for (var client = 0; client < squares.Length; client++)
            {
                ofRow[client] = formula.Dissimilarity(ofRow[client], squares[client], square);
            }
        }
    }
}
