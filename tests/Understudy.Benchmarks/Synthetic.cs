using System.Runtime.InteropServices;
using System.Text;
using Understudy.Primitives;

namespace Understudy.Benchmarks;

/// <summary>50 centres uniform in the unit cube; each row is |centre + 0.15 × normal noise|.</summary>
internal static class Synthetic
{
    public const int Width = 64;

    public static IEnumerable<float[]> Rows(int count, int width = Width)
    {
        var random = new SeededRandom(0, "benchmark");
        double[][] centres =
        [
            .. Enumerable
                .Range(0, 50)
                .Select(_ => Enumerable.Range(0, width).Select(_ => random.NextDouble()).ToArray()),
        ];
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        for (var row = 0; row < count; row++)
        {
            yield return Array.ConvertAll(centres[random.Next(centres.Length)], middle =>
                (float)Math.Abs(middle + (0.15 * Normal()))
            );
        }
    }

    public static void WriteNpy(string path, int count, int width = Width)
    {
        using var file = File.Create(path, 1 << 20);
        file.Write([0x93, .. "NUMPY"u8, 1, 0, 118, 0]);
        file.Write(
            Encoding.ASCII.GetBytes(
                $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({count}, {width}), }}".PadRight(117) + "\n"
            )
        );
        foreach (var row in Rows(count, width))
        {
            file.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        }
    }
}
