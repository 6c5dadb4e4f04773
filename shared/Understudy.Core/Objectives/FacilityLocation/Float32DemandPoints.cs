using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>Clients whose similarity is the metric's sim(r, s) itself, put into the terms of the kernel.</summary>
internal sealed class Float32DemandPoints : DemandPoints
{
    private readonly PointFormula formula;
    private readonly Space space;
    private readonly Form form;
    private readonly double[] centre = [];
    private readonly double? radius;

    /// <summary>Near the reference's spread.</summary>
    private readonly double unit = 1;

    /// <summary>The baselines' σ² in that unit.</summary>
    private readonly double variance;

    public Float32DemandPoints(PointFormula formula)
        : base(formula)
    {
        this.formula = formula;
        space = formula.Space;
        radius = formula.Term.Spec.Get(FacilityLocation.Within);
        form = FormOf(space.Metric, radius);
        if (space.IsDistance)
        {
            centre = formula.Centre;
            unit = UnitOf(formula.Spread);
            variance = formula.Variance / unit / unit;
        }

        Scale = Mass * (radius is null ? formula.CostAt(unit) : 1);
        LeastInside =
            radius is not { } reach ? null
            : space.IsDistance ? 0
            : (float)(1 - KernelRounding.Widened(formula, reach, baseline: 0));
        Ideals = formula.HasCost ? new float[Count] : null;
        Kernel = new(form, Count, formula.Dimensions + (form is Form.Distance or Form.Tanimoto ? 1 : 0), PackClient);
        Screen =
            radius is null && Kernels.Screen.Suits(form, Kernel.Dimensions)
                ? new(() => new(Kernel, Weights, Stretch))
                : null;
    }

    public Kernel Kernel { get; }

    /// <summary>Null where bounds are no quicker to find than the sums.</summary>
    public Lazy<Screen>? Screen { get; }

    public override double Scale { get; }

    public override Rounding Rounding => formula.SingleRounding;

    private bool IsSquared => space.IsDistance && form == Form.Dot;

    private double Stretch => IsSquared ? 2 : 1;

    /// <summary>
    /// Whether the screen's rounding is small beside all that can still be gained over these bests. Among tight
    /// clusters it is not.
    /// </summary>
    public bool SuitsScreen(float[] best)
    {
        const double MostShare = 0.01;
        var perfect = 0.0;
        var left = 0.0;
        for (var client = 0; client < Count; client++)
        {
            var own = Ideals?[client] ?? Weights?[client] ?? 1;
            perfect += own;
            left += Math.Max(0, own - best[client]);
        }

        return perfect * CoarseRows.UsualError(Kernel.Dimensions) < MostShare * left;
    }

    public NumberColumn PointsOf(RowBlock rows) => formula.ColumnOf(rows);

    /// <summary>For euclidean, b(r)² − ‖r−s‖² = r·2s + σ² − ‖s‖² once the centre is the origin.</summary>
    public RowPacker Packer(RowBlock rows)
    {
        var column = PointsOf(rows);
        return (row, values) =>
        {
            var squared = Pack(column, row, values, Stretch);
            return IsSquared ? variance - squared : squared;
        };
    }

    protected override SimilaritySource Source(RowBlock rows, Finisher? finish) =>
        new ComputedRows(Kernel, Packer(rows), finish);

    private static Form FormOf(Metric metric, double? radius) =>
        metric switch
        {
            Metric.Geo or Metric.Distance => Form.Distance,
            Metric.Euclidean when radius is not null => Form.Distance,
            Metric.CosineSquared => Form.DotSquared,
            Metric.Tanimoto => Form.Tanimoto,
            _ => Form.Dot,
        };

    private double PackClient(int client, Span<double> values)
    {
        var squared = Pack(formula.Reference, client, values, 1);
        var baseline = IsSquared ? squared + variance : Math.Sqrt(squared + variance);
        Ideals?[client] = (float)baseline * (Weights?[client] ?? 1);
        if (form == Form.Tanimoto)
        {
            values[^1] = squared;
        }
        else if (form == Form.Distance)
        {
            values[^1] = radius is { } reach
                ? KernelRounding.Widened(formula, Math.Min(1e30, reach / unit), baseline)
                : baseline;
        }

        return 0;
    }

    /// <summary>Writes the row's point, times a factor, and returns its squared length; 0 for the cosines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Pack(NumberColumn column, int row, Span<double> values, double factor)
    {
        var point = values[..space.Dimensions(column)];
        values[point.Length..].Clear();
        space.Point(column, row, point);
        if (space.IsAngular)
        {
            return 0;
        }

        // Centred in double precision: a city is tiny beside the Earth.
        var perUnit = factor / unit;
        var largest = new Vector<double>(NumberColumn.Largest);
        var j = 0;
        for (; j <= centre.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            var centred = (new Vector<double>(point[j..]) - new Vector<double>(centre, j)) * perUnit;
            Vector.ClampNative(centred, -largest, largest).CopyTo(point[j..]);
        }

        for (; j < centre.Length; j++)
        {
            point[j] = double.ClampNative(
                (point[j] - centre[j]) * perUnit,
                -NumberColumn.Largest,
                NumberColumn.Largest
            );
        }

        return Doubles.Dot(point, point) / (factor * factor);
    }
}
