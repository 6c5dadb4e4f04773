using Understudy.Kernels;
using Understudy.Objectives;

namespace Understudy.Core.Tests.Kernels;

public class KernelTests
{
    private static readonly int[] AwkwardCounts = [1, 3, 15, 17, 63, 64, 65, 511, 513, 1100];

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Excess_AtAwkwardLengths_EqualsTheScalarFormula(int bits)
    {
        var random = new Random(bits);
        foreach (var form in (Form[])[Form.Dot, Form.DotSquared, Form.Distance])
        {
            foreach (var count in AwkwardCounts)
            {
                foreach (
                    var dimensions in form == Form.Distance
                        ? [2, 4, 66]
                        : (int[])[1, 2, 7, 65, count < 100 ? 1601 : 200]
                )
                {
                    Check(
                        form,
                        Table(count, dimensions, random),
                        Table(random.Next(1, 15), dimensions, random),
                        Tiles.Of(bits),
                        random
                    );
                }
            }
        }
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1999)]
    public void Excess_SharedOutAmongThreads_EqualsOneRowAtATime(int rows)
    {
        var random = new Random(1);
        var (kernel, pack) = (
            new Kernel(Form.Dot, 1500, 40, Packer(Table(1500, 40, random))),
            Packer(Table(rows, 40, random))
        );
        float[][] best = [NothingServed(kernel)];

        var together = kernel.Excess(pack, [.. Enumerable.Range(0, rows)], best)[0];

        Assert.Equal(Enumerable.Range(0, rows).Select(row => kernel.Excess(pack, [row], best)[0][0]), together);
    }

    [Theory]
    [InlineData(0, typeof(DenseRows))]
    [InlineData(-2, typeof(SparseRows))]
    public void KeptSimilarities_GiveWhatComputedOnesDo(double offset, Type expected)
    {
        var random = new Random(2);
        var (kernel, table) = (
            new Kernel(Form.Dot, 700, 12, Packer(Table(700, 12, random))),
            Packer(Table(130, 12, random))
        );
        var computed = new ComputedRows(kernel, (row, values) => offset + (0 * table(row, values)));
        double[] Results(SimilarityRows rows)
        {
            var (best, sums) = (NothingServed(kernel), new double[130]);
            var raised = rows.Raise([5, 77, 129], best);
            rows.Excess([.. Enumerable.Range(0, 130)], best, sums);
            return [raised, .. sums];
        }

        var kept = SimilarityRows.Keep(computed, 130, ignoresNegative: true);

        Assert.IsType(expected, kept);
        Assert.True(Results(kept)[0] > 0);
        Assert.Equal(Results(computed), Results(kept), (first, second) =>
            Math.Abs(first - second) <= 1e-6 * (1 + first)
        );
    }

    private static double[][] Table(int rows, int width, Random random) =>
        [
            .. Enumerable
                .Range(0, rows)
                .Select(_ => Enumerable.Range(0, width).Select(_ => (2 * random.NextDouble()) - 1).ToArray()),
        ];

    /// <summary>A row's first value serves as its offset too.</summary>
    private static RowPacker Packer(double[][] table, bool withOffset = true) =>
        (row, values) =>
        {
            table[row].CopyTo(values);
            return withOffset ? table[row][0] : 0;
        };

    private static void Check(Form form, double[][] reference, double[][] rows, Tiles tiles, Random random)
    {
        double Similarity(double[] r, double[] s) =>
            form switch
            {
                Form.Dot => s[0] + r.Zip(s, (a, b) => a * b).Sum(),
                Form.DotSquared => Math.Pow(r.Zip(s, (a, b) => a * b).Sum(), 2),
                _ => (r.Length * r[^1]) - Math.Sqrt(r.Zip(s, (a, b) => (a - b) * (a - b)).SkipLast(1).Sum()),
            };

        double[][] packed =
            form == Form.Distance ? [.. reference.Select(r => (double[])[.. r[..^1], r.Length * r[^1]])] : reference;
        var kernel = new Kernel(form, reference.Length, reference[0].Length, Packer(packed), tiles);
        var best = NothingServed(kernel);
        for (var r = 0; r < reference.Length; r++)
        {
            best[r] = random.Next(2) * random.NextSingle();
        }

        var sums = kernel.Excess(Packer(rows, form == Form.Dot), [.. Enumerable.Range(0, rows.Length)], [best])[0];
        foreach (var (s, sum) in rows.Zip(sums))
        {
            var expected = reference.Select((r, i) => Math.Max(0, Similarity(r, s) - best[i])).Sum();
            Assert.Equal(expected, sum, 2e-5 * (1 + expected));
        }
    }

    private static float[] NothingServed(Kernel kernel) =>
        [.. Enumerable.Range(0, kernel.Padded).Select(place => place < kernel.Count ? 0 : float.PositiveInfinity)];
}
