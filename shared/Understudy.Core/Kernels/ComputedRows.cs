using System.Buffers;

namespace Understudy.Kernels;

/// <summary>The kernel's similarities.</summary>
internal sealed class ComputedRows(Kernel kernel, RowPacker pack, Finisher? finish = null) : SimilaritySource
{
    public override int Count => kernel.Count;

    public int Dimensions => kernel.Dimensions;

    public override bool IsQuick => Dimensions < 8;

    /// <summary>A large reference comes from far memory, and more rows must share each trip.</summary>
    public override int Tile => Tiles.Height * (kernel.Cost > 16_000 ? 4 : 1);

    public override long Cost => kernel.Cost;

    public override void Read(ReadOnlySpan<int> rows, ReadOnlySpanAction<float, int> take) =>
        kernel.Similarities(pack, rows, take, finish);

    public override void ReadAbove(ReadOnlySpan<int> rows, float[] floors, Action<StripBuffer, int> take) =>
        kernel.Above(pack, rows, floors, take, finish);

    public override double[][] Excess(int[] rows, float[][] bests) => kernel.Excess(pack, rows, bests, finish);
}
