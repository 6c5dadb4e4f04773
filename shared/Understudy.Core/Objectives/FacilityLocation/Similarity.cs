using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>A metric's sim(r, s) between the reference rows and any others, put into the kernel's terms.</summary>
internal sealed class Similarity
{
    private readonly Space space;
    private readonly NumberColumn reference;
    private readonly double[] centre;

    /// <summary>
    /// A power of two near the reference's spread, so that data of any magnitude fits single precision.
    /// </summary>
    private readonly double unit = 1;

    /// <param name="term">The metric and the reference.</param>
    /// <param name="order">The order in which the kernel holds the reference rows, if not their own.</param>
    public Similarity(Term term, int[]? order = null)
    {
        space = term.Space;
        reference = term.Fit.Reference.Numbers(term.Slot);
        centre = [];
        if (!space.IsAngular)
        {
            (centre, var spread) = space.Centre(reference);
            unit = spread > 1e-100 ? Math.ScaleB(1, Math.ILogB(spread)) : 1;
        }

        Scale = term.Fit.Scale * (space.Metric == Metric.Euclidean ? unit * unit : unit);
        var form = space.Metric switch
        {
            Metric.Geo => Form.Distance,
            Metric.CosineSquared => Form.DotSquared,
            _ => Form.Dot,
        };
        Kernel = new(form, reference.Count, form == Form.Distance ? 4 : reference.Width, (row, values) =>
            Pack(reference, order?[row] ?? row, values, 1)
        );
    }

    public Kernel Kernel { get; }

    /// <summary>Turns a sum of the kernel's similarities into an estimate of the sum over all rows.</summary>
    public double Scale { get; }

    /// <summary>For euclidean, ‖r‖² − ‖r−s‖² = r·2s − ‖s‖² once the centre is the origin.</summary>
    public RowPacker Packer(NumberColumn column)
    {
        if (column.Count > 0 && column.Width != reference.Width)
        {
            throw new InvalidInputException(
                $"Some rows have {reference.Width} numbers for the objective and others {column.Width}."
            );
        }

        return (row, values) => Pack(column, row, values, space.Metric == Metric.Euclidean ? 2 : 1);
    }

    /// <summary>An order that puts like reference rows together: by which of the first few serves them best.</summary>
    public int[] Grouping()
    {
        const int Anchors = 96;
        var nearest = new int[reference.Count];
        var best = new float[reference.Count];
        Kernel.Similarities(
            Packer(reference),
            [.. Enumerable.Range(0, Math.Min(Anchors, reference.Count))],
            (similarities, anchor) =>
            {
                for (var row = 0; row < best.Length; row++)
                {
                    if (anchor == 0 || similarities[row] > best[row])
                    {
                        nearest[row] = anchor;
                        best[row] = similarities[row];
                    }
                }
            }
        );

        return [.. Enumerable.Range(0, reference.Count).OrderBy(row => nearest[row])];
    }

    /// <summary>
    /// How far the reference rows' distances to the centre have grown, in all, since it was
    /// <paramref name="before"/>'s.
    /// </summary>
    public double RiseSince(Similarity before)
    {
        double Reach(double[] point, double[] from) =>
            space.Metric == Metric.Geo
                ? Math.Sqrt(Doubles.SquaredDistance(point, from)) / unit
                : Doubles.SquaredDistance(point, from) / unit / unit;

        return space.IsAngular
            ? 0
            : Scale
                * Enumerable
                    .Range(0, reference.Count)
                    .Select(row => space.Point(reference, row))
                    .Sum(point => Math.Max(0, Reach(point, centre) - Reach(point, before.centre)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Pack(NumberColumn column, int row, Span<double> values, double factor)
    {
        space.Point(column, row, values);
        if (space.IsAngular)
        {
            return 0;
        }

        // Centred in double precision: a city is tiny beside the Earth.
        var point = values[..centre.Length];
        var perUnit = factor / unit;
        for (var j = 0; j < point.Length; j++)
        {
            point[j] = double.ClampNative(
                (point[j] - centre[j]) * perUnit,
                -NumberColumn.Largest,
                NumberColumn.Largest
            );
        }

        var squared = Doubles.Dot(point, point) / (factor * factor);
        if (space.Metric == Metric.Geo)
        {
            values[3] = Math.Sqrt(squared);
        }

        return -squared;
    }
}
