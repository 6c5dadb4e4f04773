using System.Buffers;
using System.Runtime.CompilerServices;
using Understudy.Kernels;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>The columns of a table of distances as clients. A column's baseline is its root mean square.</summary>
internal sealed class TableDemandPoints : DemandPoints
{
    private readonly int slot;
    private readonly double unit;

    /// <summary>What each cell is taken from: the baseline, or the radius.</summary>
    private readonly double[] reaches;

    public TableDemandPoints(Term term)
    {
        slot = term.Slot;
        var baselines = term.Fit.Leaves[term.Leaf].Scaling.Means;
        var radius = term.Spec.Get(FacilityLocation.Within);
        unit = UnitOf(baselines.Average());
        reaches = Array.ConvertAll(baselines, baseline => radius ?? baseline);
        Keys = [.. baselines.Select((_, column) => (ulong)column)];
        Scale = radius is null ? unit : 1;
        LeastInside = radius is null ? null : 0;
        Baselines = radius is null ? Array.ConvertAll(baselines, baseline => (float)(baseline / unit)) : null;
    }

    public override ulong[] Keys { get; }

    public override double Scale { get; }

    public static Scaling BaselinesOf(Moments moments) =>
        new(moments.RootMeanSquares(), Array.ConvertAll(moments.Means, _ => 1.0));

    public override Func<int, float, double> Measurer(RowBlock rows, int row)
    {
        var cells = new double[Count];
        rows.Numbers(slot).CopyRow(row, cells);
        return (client, _) => cells[client];
    }

    protected override SimilaritySource Source(RowBlock rows, Finisher? finish)
    {
        var column = rows.Numbers(slot);
        return column.Count == 0 || column.Width == Count
            ? new GivenRows(Count, (similarities, row) => Write(column, row, similarities), finish)
            : throw new InvalidInputException($"Some rows have {Count} distances and others {column.Width}.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(NumberColumn column, int row, Span<float> similarities)
    {
        var cells = ArrayPool<double>.Shared.Rent(similarities.Length);
        column.CopyRow(row, cells);
        var perUnit = 1 / unit;
        for (var client = 0; client < similarities.Length; client++)
        {
            similarities[client] = (float)double.ClampNative((reaches[client] - cells[client]) * perUnit, -1e30, 1e30);
        }

        ArrayPool<double>.Shared.Return(cells);
    }
}
