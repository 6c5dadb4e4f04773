using System.Numerics;
using System.Numerics.Tensors;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>Facility location on given similarities: f(S) = Σⱼ max(0, maxₛ matrix[s][j]).</summary>
internal sealed class SimilarityMatrix(float[][] matrix, ItemIndex index) : IObjective
{
    public Oracle Over(RowBlock rows, bool warm = false) =>
        new MatrixOracle(Array.ConvertAll(index.Of(rows), item => matrix[item]), matrix[0].Length);
}

internal sealed class MatrixOracle(float[][] similarities, int targets) : Oracle
{
    public override long Cost => 20 + (targets / 2);

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        FacilityExtension.Of(row => similarities[row], 1, rows) ?? sampled(this);

    public override GainState Start() => new State(similarities, new float[targets]);

    private sealed class State(float[][] similarities, float[] best) : GainState
    {
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] = Excess(similarities[rows[i]]);
            }
        }

        public override void Add(int row)
        {
            Value += Gain(row);
            TensorPrimitives.Max(best, similarities[row], best);
        }

        public override GainState Clone() => new State(similarities, [.. best]) { Value = Value };

        private double Excess(float[] offered)
        {
            var sums = Vector<double>.Zero;
            var j = 0;
            for (; j <= best.Length - Vector<float>.Count; j += Vector<float>.Count)
            {
                var lead = new Vector<float>(offered, j) - new Vector<float>(best, j);
                Vector.Widen(Vector.MaxNative(lead, Vector<float>.Zero), out var low, out var high);
                sums += low + high;
            }

            var sum = Vector.Sum(sums);
            for (; j < best.Length; j++)
            {
                sum += Math.Max(0, offered[j] - best[j]);
            }

            return sum;
        }
    }
}
