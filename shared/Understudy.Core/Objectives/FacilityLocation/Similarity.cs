using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>The reference rows as clients: a metric's sim(r, s), put into the kernel's terms.</summary>
internal sealed class Similarity : DemandPoints
{
    /// <summary>A few roundings of single precision. A row that lies exactly on the radius is inside.</summary>
    private const float Rounding = 4e-7f;

    private readonly Term term;
    private readonly Space space;
    private readonly NumberColumn reference;
    private readonly Form form;
    private readonly double[] centre = [];
    private readonly double? radius;

    /// <summary>Near the reference's spread.</summary>
    private readonly double unit = 1;

    /// <summary>σ² in that unit; 0 if the mean is the baseline.</summary>
    private readonly double variance;

    public Similarity(Term term)
    {
        this.term = term;
        space = term.Space;
        reference = term.Fit.Reference.Numbers(term.Slot);
        radius = term.Spec.Get(FacilityLocation.Within);
        form = FormOf(space.Metric, radius);
        Keys = term.Fit.Reference.Keys;

        var weights = WeightsOf(term);
        var weightUnit = UnitOf(weights?.DefaultIfEmpty().Average() ?? 1);
        Mass = term.Fit.Scale * weightUnit;
        if (weights is not null)
        {
            Weights =
            [
                .. Enumerable
                    .Range(0, Padded)
                    .Select(client => client < Count ? (float)(weights[client] / weightUnit) : 0),
            ];
        }

        if (space.IsDistance)
        {
            (centre, var spread) = space.Centre(reference, weights);
            unit = UnitOf(spread);
            variance =
                term.Spec.Get(FacilityLocation.BaselineOption) == Baseline.Mean ? 0 : spread / unit * (spread / unit);
        }

        Scale =
            Mass
            * (
                radius is not null ? 1
                : IsSquared ? unit * unit
                : unit
            );
        LeastInside =
            radius is null ? null
            : space.IsDistance ? 0
            : (float)(1 - radius) - Rounding;
        Baselines = space.IsDistance && radius is null ? new float[Count] : null;
        Kernel = new(
            form,
            Count,
            space.Dimensions(reference) + (form is Form.Distance or Form.Tanimoto ? 1 : 0),
            PackTarget
        );
        Screen =
            radius is null && Kernels.Screen.Suits(form, Kernel.Dimensions)
                ? new(() => new(Kernel, Weights, Stretch))
                : null;
    }

    public Kernel Kernel { get; }

    /// <summary>Null where bounds are no quicker to find than the sums.</summary>
    public Lazy<Screen>? Screen { get; }

    public override ulong[] Keys { get; }

    public override double Scale { get; }

    public override double Mass { get; }

    public override bool IsSquared => space.IsDistance && form == Form.Dot;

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
            var own = Baselines?[client] ?? Weights?[client] ?? 1;
            perfect += own;
            left += Math.Max(0, own - best[client]);
        }

        return perfect * CoarseRows.UsualError(Kernel.Dimensions) < MostShare * left;
    }

    public NumberColumn PointsOf(RowBlock rows) => rows.Numbers(term.Slot);

    /// <summary>For euclidean, b(r)² − ‖r−s‖² = r·2s + σ² − ‖s‖² once the centre is the origin.</summary>
    public RowPacker Packer(RowBlock rows)
    {
        var column = PointsOf(rows);
        if (column.Count > 0 && column.Width != reference.Width)
        {
            throw new InvalidInputException(
                $"Some rows have {reference.Width} numbers for the objective and others {column.Width}."
            );
        }

        return (row, values) =>
        {
            var squared = Pack(column, row, values, Stretch);
            return IsSquared ? variance - squared : squared;
        };
    }

    public override Func<int, float, double> Measurer(RowBlock rows, int row)
    {
        if (!space.IsDistance)
        {
            return base.Measurer(rows, row);
        }

        var pick = space.Point(rows.Numbers(term.Slot), row);
        var point = new double[pick.Length];
        return (client, _) =>
        {
            space.Point(reference, client, point);
            return Math.Sqrt(Doubles.SquaredDistance(point, pick));
        };
    }

    /// <summary>How far the baselines have grown, in all, as the centre moved.</summary>
    public override double RiseSince(DemandPoints before)
    {
        if (Baselines is null)
        {
            return 0;
        }

        var places = ((Similarity)before).term.Fit.Reference.Numbering();
        return Keys.Select(
                (key, client) =>
                    Math.Max(0, (Scale * Baselines[client]) - (before.Scale * before.Baselines![places[key]]))
            )
            .Sum();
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

    private static double[]? WeightsOf(Term term)
    {
        var demand = term.Demand(term.Fit.Reference);
        var shares = term.Fit.Shares;
        return shares.Length == 0 ? demand : [.. shares.Select((share, row) => share * (demand?[row] ?? 1))];
    }

    private double PackTarget(int client, Span<double> values)
    {
        var squared = Pack(reference, client, values, 1);
        var baseline = IsSquared ? squared + variance : Math.Sqrt(squared + variance);
        Baselines?[client] = (float)baseline * (Weights?[client] ?? 1);
        if (form == Form.Tanimoto)
        {
            values[^1] = squared;
        }
        else if (form == Form.Distance)
        {
            values[^1] = radius is { } reach
                ? Math.Min(1e30, reach / unit) + (Rounding * (baseline + Math.Min(1e30, reach / unit)))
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
