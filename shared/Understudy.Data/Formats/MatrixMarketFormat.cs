using System.Globalization;
using Understudy.Data.Numbers;
using Understudy.Data.Text;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>Matrix Market files, whether they list entries or all values column by column.</summary>
internal static class MatrixMarketFormat
{
    public static bool Detect(string sample) =>
        sample.StartsWith('%')
        && sample.AsSpan().TrimStart('%').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        var banner = Banner.Of(text.Sample);
        using var lines = DelimitedRecords
            .Read(text, new(' ', Quotes: false))
            .Where(line => line.Extent > 0 && !DialectDetector.IsComment(line))
            .GetEnumerator();
        Record Next() =>
            lines.MoveNext()
                ? lines.Current
                : throw new InvalidInputException("It is cut short: it ends before its matrix does.");

        var size = Next();
        var matrix = new SparseMatrix(Whole(size, 0), Whole(size, 1));
        var places = banner.ListsEntries ? null : PlacesByColumn(matrix, banner).GetEnumerator();
        for (var left = banner.ListsEntries ? Whole(size, 2) : 0; places?.MoveNext() ?? left > 0; left--)
        {
            var line = Next();
            var (row, column) = places?.Current ?? (Whole(line, 0) - 1, Whole(line, 1) - 1);
            var value = banner.IsPattern ? 1 : Number(line, banner.ListsEntries ? 2 : 0);
            var isMirrored = banner.Mirror != 0 && row != column;
            if (
                !matrix.TryAdd(row, column, value) || (isMirrored && !matrix.TryAdd(column, row, banner.Mirror * value))
            )
            {
                throw new InvalidInputException(
                    $"The entry on line {line.Line} lies outside the matrix of {matrix.Rows} × {matrix.Columns}."
                );
            }
        }

        return lines.MoveNext()
            ? throw new InvalidInputException($"Line {lines.Current.Line} goes on after the matrix's last entry.")
            : matrix.Batches(context);
    }

    /// <summary>
    /// Of a symmetric matrix only the lower half is written, and of a skew one not even the diagonal.
    /// </summary>
    private static IEnumerable<(long Row, long Column)> PlacesByColumn(SparseMatrix matrix, Banner banner)
    {
        for (var column = 0; column < matrix.Columns; column++)
        {
            var top = banner.Mirror == 0 ? 0 : column + (banner.Mirror < 0 ? 1 : 0);
            for (var row = top; row < matrix.Rows; row++)
            {
                yield return (row, column);
            }
        }
    }

    private static long Whole(Record line, int place) =>
        long.TryParse(line[place], NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
            ? whole
            : throw new InvalidInputException($"Line {line.Line} needs a whole number at place {place + 1}.");

    private static double Number(Record line, int place) =>
        NumberText.Read(line[place], DecimalMark.Point, out var number) switch
        {
            Reading.Number => number,
            Reading.Gap when place < line.Count => double.NaN,
            _ => throw new InvalidInputException($"Line {line.Line} needs a number at place {place + 1}."),
        };

    /// <param name="Mirror">The factor by which an entry also stands across the diagonal.</param>
    private sealed record Banner(bool ListsEntries, bool IsPattern, int Mirror)
    {
        public static Banner Of(string sample)
        {
            var first = sample.Split(['\r', '\n'], 2)[0].ToLowerInvariant();
            return
                first.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    is [
                        _,
                        "matrix",
                        ("coordinate" or "array")
                        and var layout,
                        ("real" or "double" or "integer" or "unsigned-integer" or "pattern")
                        and var values,
                        ("general" or "symmetric" or "skew-symmetric")
                        and var symmetry,
                        ..,
                    ]
                ? new(
                    layout == "coordinate",
                    values == "pattern",
                    symmetry switch
                    {
                        "general" => 0,
                        "symmetric" => 1,
                        _ => -1,
                    }
                )
                : throw new InvalidInputException(
                    "Line 1 does not announce a Matrix Market matrix of real numbers, "
                        + "as '%%MatrixMarket matrix coordinate real general' does."
                );
        }
    }
}
