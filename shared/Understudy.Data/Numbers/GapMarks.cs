using System.Globalization;
using Understudy.Primitives;

namespace Understudy.Data.Numbers;

/// <summary>
/// What people write where a number is missing, beyond the NA and NaN of programs. In a column of texts these are
/// texts like any other.
/// </summary>
/// <param name="declared">The recipe's own marks, which may be numbers such as -999.</param>
internal sealed class GapMarks(IReadOnlyList<string>? declared)
{
    private const int Longest = 9;

    private static readonly HashSet<string> Usual = new(
        ["?", "??", ".", "..", "...", "…", "-", "--", "---", "–", "—", ":", "\\N", "n.d.", "nd", "missing", "unknown"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly HashSet<string> texts = new(declared ?? [], StringComparer.OrdinalIgnoreCase);

    private readonly double[] numbers =
    [
        .. (declared ?? [])
            .Select(mark => double.TryParse(mark, CultureInfo.InvariantCulture, out var number) ? number : double.NaN)
            .Where(double.IsFinite),
    ];

    public bool HasNumbers => numbers.Length > 0;

    /// <summary>Neither a number nor any usual way of writing none.</summary>
    public static bool IsText(ReadOnlySpan<byte> cell) =>
        NumberText.Read(cell, DecimalMark.Unknown, out _) == Reading.Text && !IsUsual(cell);

    public bool Has(double number) => numbers.Contains(number);

    public bool Has(ReadOnlySpan<byte> cell) =>
        IsUsual(cell) || (texts.Count > 0 && texts.Contains(Cell.Text(Cell.Trim(cell))));

    private static bool IsUsual(ReadOnlySpan<byte> cell) =>
        cell.Length <= Longest && Usual.Contains(Cell.Text(Cell.Trim(cell)));
}
