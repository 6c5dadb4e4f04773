namespace Understudy.Objectives;

/// <summary>
/// The multilinear extension F(x) = E f(R) of an objective over some rows, where R holds each row with its chance in x,
/// independently. Chances and gains are listed by a row's place among those rows.
/// </summary>
internal abstract class MultilinearExtension
{
    /// <summary>
    /// For each row, E f(row | R), which is F(x ∨ row) − F(x), and (1 − its chance) times F's derivative.
    /// </summary>
    public abstract double[] Gains(double[] chances);
}
