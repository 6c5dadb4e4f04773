using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// The reference rows as clients. Every dissimilarity follows from the squared distance of two points, which is taken
/// from differences and so keeps its digits wherever the points lie.
/// </summary>
internal sealed class PointFormula : FacilityFormula
{
    /// <summary>A cosine nearer to 0 than this is what rounding left of a right angle.</summary>
    private const double NoSimilarity = 1e-14;

    /// <summary>The same for the dissimilarity of two vectors of one direction.</summary>
    private const double NoAngle = 1e-28;

    /// <summary>A reference of up to so many numbers is kept as points.</summary>
    private const int MostKeptNumbers = 1 << 16;

    private readonly Lazy<(double[] Centre, double Spread)> moments;
    private readonly Metric metric;

    public PointFormula(Term term)
    {
        Term = term;
        Space = term.Space;
        metric = Space.Metric;
        IsDistance = Space.IsDistance;
        Reference = term.Fit.Reference.Numbers(term.Slot);
        Dimensions = Space.Dimensions(Reference);
        Weights = WeightsOf(term);
        Mass = term.Fit.Scale;
        moments = new(() => Space.Centre(Reference, Weights));
        if (term.Spec.Get(FacilityLocation.Within) is { } radius)
        {
            Radius = (CostAt(radius) * (1 + RadiusTolerance)) + (Space.IsAngular ? NoAngle : 0);
        }
    }

    public Term Term { get; }

    public Space Space { get; }

    public NumberColumn Reference { get; }

    public int Dimensions { get; }

    public override ulong[] Keys => Term.Fit.Reference.Keys;

    public override bool IsDistance { get; }

    public override int Stretch => 512;

    /// <summary>The clients' weighted mean.</summary>
    public double[] Centre => moments.Value.Centre;

    /// <summary>Their root mean square distance from it.</summary>
    public double Spread => moments.Value.Spread;

    /// <summary>The σ² of the baselines.</summary>
    public double Variance =>
        Term.Spec.Get(FacilityLocation.BaselineOption) == Baseline.Mean
            ? 0
            : (Spread * Spread) + Term.Fit.Leaves[Term.Leaf].AddedVariance;

    public override double[] Baselines => field ??= FindBaselines();

    /// <summary>Each client's squared length, which only the similarities need; else empty.</summary>
    public double[] Squares => field ??= IsDistance ? [] : OfEachPoint(point => Doubles.Dot(point, point));

    public override Rounding SingleRounding => KernelRounding.Of(this);

    /// <summary>Point after point; empty for a large reference.</summary>
    private double[] KeptPoints =>
        field ??= (long)Count * Dimensions <= MostKeptNumbers ? PointsOf(Reference, Term.Fit.Reference.AllRows()) : [];

    public override void Require(RowBlock rows) => ColumnOf(rows);

    public override DissimilarityWriter From(RowBlock rows, int[] picks)
    {
        var points = PointsOf(ColumnOf(rows), picks);
        var squares = new double[picks.Length];
        for (var place = 0; place < picks.Length; place++)
        {
            squares[place] = SquareOf(points.AsSpan(place * Dimensions, Dimensions));
        }

        return (firstClient, count, into, stride) => Write(points, squares, firstClient, into, count, stride);
    }

    public override double Measure(double dissimilarity) =>
        metric == Metric.Euclidean ? Math.Sqrt(dissimilarity)
        : IsDistance ? dissimilarity
        : 1 - dissimilarity;

    /// <summary>The numbers of a block's rows, refused unless they have the reference's width.</summary>
    public NumberColumn ColumnOf(RowBlock rows) =>
        rows.Numbers(Term.Slot) is var column && (column.Count == 0 || column.Width == Reference.Width)
            ? column
            : throw new InvalidInputException(
                $"Some rows have {Reference.Width} numbers for the objective and others {column.Width}."
            );

    /// <summary>What a distance counts for.</summary>
    public double CostAt(double distance) => metric == Metric.Euclidean ? distance * distance : distance;

    /// <summary>As <see cref="Squares"/>, for any point.</summary>
    public double SquareOf(ReadOnlySpan<double> point) => IsDistance ? 0 : Doubles.Dot(point, point);

    /// <summary>That of the client itself. A row of zeros is like nothing.</summary>
    public override double Least(int client) => IsDistance || Squares[client] > 0 ? 0 : 1;

    public double Between(ReadOnlySpan<double> point, ReadOnlySpan<double> other) =>
        Dissimilarity(Doubles.SquaredDistance(point, other), SquareOf(point), SquareOf(other));

    /// <param name="squared">The squared distance of two points.</param>
    /// <param name="left">The <see cref="SquareOf"/> one.</param>
    /// <param name="right">That of the other.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dissimilarity(double squared, double left, double right)
    {
        if (IsDistance)
        {
            return metric == Metric.Euclidean ? squared : Math.Sqrt(squared);
        }

        if (left == 0 || right == 0)
        {
            return 1;
        }

        // Unit vectors have a cosine of 1 − squared ÷ 2, and sets of bits differ in as many bits.
        var dissimilarity = metric switch
        {
            Metric.Cosine => squared / 2,
            Metric.CosineSquared => double.MaxNative(0, squared * (1 - (squared / 4))),
            _ => 2 * squared / (left + right + squared),
        };
        return Math.Abs(1 - dissimilarity) < NoSimilarity ? 1 : dissimilarity;
    }

    /// <summary>The points of some rows, one after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] PointsOf(NumberColumn column, ReadOnlySpan<int> rows)
    {
        var points = new double[rows.Length * Dimensions];
        for (var place = 0; place < rows.Length; place++)
        {
            Space.Point(column, rows[place], points.AsSpan(place * Dimensions, Dimensions));
        }

        return points;
    }

    /// <summary>A number for each client's point, found on all threads.</summary>
    public double[] OfEachPoint(Func<double[], double> measure)
    {
        const int BatchRows = 4096;
        var measures = new double[Count];
        Threads.ForRanges(Count, BatchRows, (first, count) =>
        {
            var point = new double[Dimensions];
            for (var client = first; client < first + count; client++)
            {
                Space.Point(Reference, client, point);
                measures[client] = measure(point);
            }
        });
        return measures;
    }

    private static double[]? WeightsOf(Term term)
    {
        var demand = term.Demand(term.Fit.Reference);
        var shares = term.Fit.Shares;
        return shares.Length == 0 ? demand : [.. shares.Select((share, row) => share * (demand?[row] ?? 1))];
    }

    private double[] FindBaselines()
    {
        if (!HasCost)
        {
            var ones = new double[Count];
            Array.Fill(ones, 1);
            return ones;
        }

        var centre = Centre;
        var variance = Variance;
        return OfEachPoint(point => Dissimilarity(Doubles.SquaredDistance(point, centre) + variance, 0, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(double[] picks, double[] squares, int firstClient, Span<double> into, int count, int stride)
    {
        using var scratch = new Rented<double>(Dimensions);
        var kept = KeptPoints;
        var ofClients = Squares;
        for (var at = 0; at < count; at++)
        {
            var client = firstClient + at;
            var point = kept.Length > 0 ? kept.AsSpan(client * Dimensions, Dimensions) : scratch.Span;
            if (kept.Length == 0)
            {
                Space.Point(Reference, client, point);
            }

            var square = IsDistance ? 0 : ofClients[client];
            for (var place = 0; place < squares.Length; place++)
            {
                var squared = Doubles.SquaredDistance(point, picks.AsSpan(place * Dimensions, Dimensions));
                into[(place * stride) + at] = Dissimilarity(squared, square, squares[place]);
            }
        }
    }
}
