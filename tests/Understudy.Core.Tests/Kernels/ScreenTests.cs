using System.Numerics.Tensors;
using Understudy.Kernels;

namespace Understudy.Core.Tests.Kernels;

public class ScreenTests
{
    public ScreenTests() => Assert.SkipUnless(CoarsePanels.AreSupported, "Screening needs AVX-512.");

    [Theory]
    [InlineData(33, 1)]
    [InlineData(64, 1e-20)]
    [InlineData(700, 1e10)]
    public void Sums_ForEachReferenceRow_LieJustAboveTheExcess(int dimensions, double magnitude)
    {
        var random = new Random(dimensions);
        double[][] Rows(int count) =>
            [
                new double[dimensions],
                [.. Enumerable.Repeat(magnitude, dimensions)],
                [magnitude, .. new double[dimensions - 1]],
                .. Enumerable.Range(0, count).Select(_ => Near(new double[dimensions], magnitude, random)),
            ];
        var kernel = new Kernel(Form.Dot, 70, dimensions, Packer(Rows(67), _ => 0));
        var screen = new Screen(kernel, weights: null, stretch: 1);
        var pack = Packer(Rows(20), row => ((row % 3) - 1) * magnitude * magnitude);
        int[] rows = [.. Enumerable.Range(0, 23)];
        var span = (float)(dimensions * magnitude * magnitude);

        for (var target = 0; target < kernel.Count; target++)
        {
            var best = new float[kernel.Padded];
            Array.Fill(best, float.PositiveInfinity);
            best[target] = -2 * span;
            var bounds = new ScreenedSums(screen, [best]).Of(pack, rows, _ => { })[0];
            Assert.All(kernel.Excess(pack, rows, [best])[0].Zip(bounds), row =>
                Assert.InRange(row.Second, row.First, row.First + (0.002 * span) + 1e-22)
            );
        }
    }

    /// <summary>
    /// Each row passes the best of one reference row by a hair, and no other. A cell that is wrongly passed over then
    /// shows as a bound of 0.
    /// </summary>
    [Theory]
    [InlineData(0.001, 1)]
    [InlineData(0.1, 2)]
    [InlineData(0.5, 2)]
    [InlineData(3, 1)]
    public void Sums_WithCellsPassedOver_MissNoLinkAndDoNotDependOnTheBatch(double noise, double stretch)
    {
        const int Count = 500;
        const int Dimensions = 40;
        var random = new Random(7);
        double[][] centres = [.. Enumerable.Range(0, 9).Select(_ => Near(new double[Dimensions], 1, random))];
        double[] Point(int row) => Near(centres[row % centres.Length], noise, random);
        var kernel = new Kernel(
            Form.Dot,
            Count,
            Dimensions,
            Packer([.. Enumerable.Range(0, Count).Select(Point)], _ => 0)
        );
        float[] weights = [.. Enumerable.Range(0, kernel.Padded).Select(_ => 1f + random.Next(8))];
        var screen = new Screen(kernel, weights, stretch);
        int[] rows = [.. Enumerable.Range(0, 60)];
        var pack = Packer(Array.ConvertAll(rows, row => Array.ConvertAll(Point(row), x => stretch * x)), row => -row);
        void Weigh(Span<float> found, int first) =>
            TensorPrimitives.Multiply(found, weights.AsSpan(first, found.Length), found);

        foreach (var row in rows)
        {
            float[] best = [];
            kernel.Similarities(pack, [row], (similarities, _) => best = [.. similarities], Weigh);
            var target = random.Next(Count);
            float[] lowered = [.. best.Select((own, at) => at == target ? MathF.BitDecrement(own) : own + 1000)];
            var sums = new ScreenedSums(screen, [best.Select(own => own + 1000).ToArray(), lowered]);

            var alone = sums.Of(pack, [row], _ => { });

            Assert.Equal(0, alone[0][0]);
            Assert.InRange(alone[1][0], kernel.Excess(pack, [row], [lowered], Weigh)[0][0], 5);
            Assert.Equal(alone[1][0], sums.Of(pack, rows, _ => { })[1][row]);
        }
    }

    private static double[] Near(double[] centre, double noise, Random random) =>
        Array.ConvertAll(centre, number => number + (noise * ((2 * random.NextDouble()) - 1)));

    private static RowPacker Packer(double[][] table, Func<int, double> offset) =>
        (row, values) =>
        {
            table[row].CopyTo(values);
            return offset(row);
        };
}
