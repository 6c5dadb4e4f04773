using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>Points in double precision, held transposed, and their squared distances to others.</summary>
internal sealed class DoublePanels
{
    /// <summary>Points in a panel: four vectors.</summary>
    private const int Panel = 32;

    private readonly double[] panels;
    private readonly int dimensions;

    /// <param name="read">Writes the point of a number below <paramref name="count"/>.</param>
    public DoublePanels(int count, int dimensions, SpanAction<double, int> read)
    {
        this.dimensions = dimensions;
        Padded = Kernel.PaddedCount(count, dimensions);
        panels = new double[Padded * dimensions];
        var point = new double[dimensions];
        for (var place = 0; place < count; place++)
        {
            read(point, place);
            var lane = panels.AsSpan(((place & -Panel) * dimensions) + (place % Panel));
            for (var i = 0; i < dimensions; i++)
            {
                lane[i * Panel] = point[i];
            }
        }
    }

    public int Padded { get; }

    /// <summary>Writes <see cref="Padded"/> squared distances for each point. They share each trip to memory.</summary>
    /// <param name="points">One after the other.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SquaredDistances(ReadOnlySpan<double> points, Span<double> into)
    {
        var count = points.Length / dimensions;
        for (var first = 0; first < Padded; first += Panel)
        {
            var panel = MemoryMarshal.Cast<double, Four>(panels.AsSpan(first * dimensions, Panel * dimensions));
            for (var place = 0; place < count; place++)
            {
                var point = points.Slice(place * dimensions, panel.Length);
                Vector512<double> a = default, b = default, c = default, d = default;
                for (var i = 0; i < panel.Length; i++)
                {
                    var own = Vector512.Create(point[i]);
                    a = Doubles.AddSquare(panel[i].A - own, a);
                    b = Doubles.AddSquare(panel[i].B - own, b);
                    c = Doubles.AddSquare(panel[i].C - own, c);
                    d = Doubles.AddSquare(panel[i].D - own, d);
                }

                MemoryMarshal.Cast<double, Four>(into.Slice((place * Padded) + first, Panel))[0] = new(a, b, c, d);
            }
        }
    }

    /// <summary>One dimension of a panel.</summary>
    private readonly record struct Four(
        Vector512<double> A,
        Vector512<double> B,
        Vector512<double> C,
        Vector512<double> D
    );
}
