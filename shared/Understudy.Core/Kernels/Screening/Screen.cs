using System.Numerics.Tensors;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>
/// A kernel's reference, made ready for close upper bounds on its sums: in 16-bit integers, and in cells that most rows
/// can pass over.
/// </summary>
internal sealed class Screen
{
    /// <summary>With fewer dimensions, rounding a row and scaling the results take most of what is saved.</summary>
    private const int FewestDimensions = 32;

    /// <summary>With more, the bounds grow loose, and their sums could pass 32 bits.</summary>
    private const int MostDimensions = 1 << 14;

    /// <summary>Keeps comparing a row with every cell's centre to a few percent of its work.</summary>
    private const int RowsPerCell = 32;

    private readonly int[] order;

    /// <param name="weights">Multiply the reference rows' similarities; null if all are 1.</param>
    /// <param name="stretch">How much longer a row is packed than the same reference row.</param>
    public Screen(Kernel kernel, float[]? weights, double stretch)
    {
        Dimensions = kernel.Dimensions;
        Padded = kernel.Padded;
        var tour = Tour.Of(kernel, kernel.Count, Math.Clamp(kernel.Count / RowsPerCell, 1, ScreenCells.Most));
        order = tour.Order;
        Weights = weights is null ? null : InOrder(weights, padding: 0);

        double[] PointAt(int place)
        {
            using var point = new Rented<float>(Dimensions);
            kernel.Read(order.AsSpan(place, 1), point.Span);
            var wide = new double[Dimensions];
            TensorPrimitives.ConvertChecked<float, double>(point.Span, wide);
            return wide;
        }

        Cells = new(tour, PointAt, stretch);
        Panels = new(Padded + ScreenCells.Most, Dimensions);
        for (var place = 0; place < order.Length; place++)
        {
            Panels.Set(place, PointAt(place));
        }

        foreach (var (cell, centre) in Cells.Centres.Index())
        {
            Panels.Set(Padded + cell, centre);
        }
    }

    public int Dimensions { get; }

    /// <summary>The places of the reference rows. In the panels, the cells' centres come after them.</summary>
    public int Padded { get; }

    public CoarsePanels Panels { get; }

    public ScreenCells Cells { get; }

    /// <summary>By place; null if all are 1.</summary>
    public float[]? Weights { get; }

    public static bool Suits(Form form, int dimensions) =>
        form == Form.Dot && dimensions is >= FewestDimensions and <= MostDimensions && CoarsePanels.AreSupported;

    /// <summary>A number for each reference row, put in the order of the places.</summary>
    public float[] InOrder(float[] numbers, float padding)
    {
        var placed = new float[Padded];
        placed.AsSpan(order.Length).Fill(padding);
        for (var place = 0; place < order.Length; place++)
        {
            placed[place] = numbers[order[place]];
        }

        return placed;
    }
}
