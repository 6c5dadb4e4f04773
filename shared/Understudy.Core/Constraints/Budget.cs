using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>
/// A budget in whole units of a small power of ten. Sums of those are exact in any order, so three costs of 0.1 fit a
/// total of 0.3, and no rounding adds up to an excess.
/// </summary>
internal sealed class Budget
{
    /// <summary>The total has one digit more. A double holds that, and a long the sum of the most picks.</summary>
    private const int Digits = 13;

    /// <summary>The part of a unit that is taken for the error of writing a decimal in binary.</summary>
    private const double Noise = 0.05;

    private readonly double unitsInOne;

    public Budget(double total)
    {
        unitsInOne = Math.Pow(10, Math.Min(300, Digits - Math.Floor(Math.Log10(total))));
        Total = (long)((total * unitsInOne) + Noise);
    }

    public long Total { get; }

    /// <summary>Each row's cost, rounded up. One beyond the total counts as only just beyond it.</summary>
    public long[] Costs(NumberColumn column) => Array.ConvertAll(column.Singles(), Units);

    public long Units(double cost) =>
        cost <= 0 ? 0 : (long)Math.Clamp(Math.Ceiling((cost * unitsInOne) - Noise), 1, Total + 1);
}
