using Understudy.Kernels;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>The columns of a caller's matrix of similarities as clients.</summary>
internal sealed class MatrixDemandPoints(float[][] matrix, ItemIndex index) : DemandPoints
{
    public override ulong[] Keys { get; } = [.. matrix[0].Select((_, column) => (ulong)column)];

    public override double Scale => 1;

    protected override SimilaritySource Source(RowBlock rows, Finisher? finish)
    {
        var items = index.Of(rows);
        return new GivenRows(Count, (similarities, row) => matrix[items[row]].CopyTo(similarities), finish);
    }
}
