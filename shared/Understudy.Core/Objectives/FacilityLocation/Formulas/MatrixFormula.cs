using System.Numerics.Tensors;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>The columns of a caller's matrix of similarities as clients.</summary>
internal sealed class MatrixFormula(float[][] matrix, ItemIndex index) : FacilityFormula
{
    public override ulong[] Keys { get; } = ColumnKeys(matrix[0].Length);

    public override double[] Baselines { get; } = new double[matrix[0].Length];

    public override bool IsDistance => false;

    public override Rounding SingleRounding => new(0, 0, 0, Rounding.OfKernelSums);

    public override void Require(RowBlock rows) => index.Of(rows);

    public override DissimilarityWriter From(RowBlock rows, int[] picks)
    {
        var items = index.Of(rows, picks);
        return (_, count, into, stride) =>
        {
            for (var place = 0; place < items.Length; place++)
            {
                var ofPick = into.Slice(place * stride, count);
                TensorPrimitives.ConvertChecked<float, double>(matrix[items[place]], ofPick);
                TensorPrimitives.Negate(ofPick, ofPick);
            }
        };
    }

    public override double Least(int client) => -matrix.Max(row => row[client]);

    public override double Measure(double dissimilarity) => -dissimilarity;
}
