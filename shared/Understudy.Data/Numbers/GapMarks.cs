using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data.Numbers;

/// <summary>
/// What people write where a number is missing, beyond the NA and NaN of programs. In a column of texts these are
/// texts like any other.
/// </summary>
/// <param name="input">Has the recipe's own marks.</param>
internal sealed class GapMarks(InputSpec input)
{
    private const int Longest = 9;

    private static readonly HashSet<string> Usual = new(
        ["?", "??", ".", "..", "...", "…", "-", "--", "---", "–", "—", ":", "\\N", "n.d.", "nd", "missing", "unknown"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly HashSet<string> texts = new(input.Missing ?? [], StringComparer.OrdinalIgnoreCase);

    private readonly double[] numbers = input.MissingNumbers;

    /// <summary>Neither a number nor any usual way of writing none.</summary>
    public static bool IsText(ReadOnlySpan<byte> cell) =>
        NumberText.Read(cell, DecimalMark.Unknown, out _) == Reading.Text && !IsUsual(cell);

    public bool Has(double number) => numbers.Contains(number);

    public bool Has(ReadOnlySpan<byte> cell) =>
        IsUsual(cell) || (texts.Count > 0 && texts.Contains(Cell.Text(Cell.Trim(cell))));

    private static bool IsUsual(ReadOnlySpan<byte> cell) =>
        cell.Length <= Longest && Usual.Contains(Cell.Text(Cell.Trim(cell)));
}
