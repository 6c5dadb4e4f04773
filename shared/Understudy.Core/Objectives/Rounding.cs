using Understudy.Primitives;

namespace Understudy.Objectives;

/// <summary>The most by which an oracle's numbers can differ from the formula's. Every bound allows for it.</summary>
/// <param name="OfValue">Of any set's value.</param>
/// <param name="OfCost">Of any set's total cost, beside <paramref name="OfDistances"/>.</param>
/// <param name="OfDistances">Of each distance, as a share of it.</param>
/// <param name="OfSums">Of a gain, as a share of it.</param>
internal readonly record struct Rounding(double OfValue, double OfCost, double OfDistances, double OfSums)
{
    /// <summary>The greatest relative error of one operation in single precision.</summary>
    public const double Unit = 1.0 / (1 << 24);

    /// <summary>A kernel adds at most 32 terms in a lane, and then the lanes.</summary>
    public const double OfKernelSums = 40 * Unit;

    public static Rounding Read(ByteReader reader)
    {
        var read = reader.Value<Rounding>();
        double[] parts = [read.OfValue, read.OfCost, read.OfDistances, read.OfSums];
        ByteReader.Require(Array.TrueForAll(parts, part => part is >= 0 and < 1e150), "its rounding is broken");
        return read;
    }

    /// <summary>Of a weighted sum of terms.</summary>
    public static Rounding Sum(IEnumerable<(double Weight, Rounding Rounding)> terms)
    {
        Rounding sum = default;
        foreach (var (weight, term) in terms)
        {
            sum = sum.Max(term) with
            {
                OfValue = sum.OfValue + (weight * term.OfValue),
                OfCost = sum.OfCost + (weight * term.OfCost),
            };
        }

        return sum;
    }

    /// <summary>Of numbers that may have come from either.</summary>
    public Rounding Max(Rounding other) =>
        new(
            Math.Max(OfValue, other.OfValue),
            Math.Max(OfCost, other.OfCost),
            Math.Max(OfDistances, other.OfDistances),
            Math.Max(OfSums, other.OfSums)
        );

    /// <summary>Of an f in which each of so many rows adds its own similarities, and not only the nearest.</summary>
    public Rounding Times(int rows) => this with { OfValue = rows * OfValue };

    /// <summary>Rounded up to powers of two, which tell next to nothing of the rows.</summary>
    public Rounding Coarse()
    {
        static double Up(double part) => part > 0 ? Math.ScaleB(1, (int)Math.Ceiling(Math.Log2(part))) : 0;
        return new(Up(OfValue), Up(OfCost), Up(OfDistances), Up(OfSums));
    }
}
