using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Data.Numbers;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>
/// Reads one input of numbers from block after block. A row with a gap gets zeros, and its column is noted.
/// </summary>
/// <param name="fixedWidth">How many numbers a row must have, or 0 if the first row decides.</param>
internal sealed class NumberBinder(InputKind kind, int fixedWidth)
{
    private const int ChunkNumbers = 1 << 13;
    private readonly InputKind kind = kind;
    private readonly List<double> vector = [];
    private readonly List<double> chunk = [];
    private readonly double least = kind == InputKind.Amounts ? 0 : -NumberColumn.Largest;
    private readonly bool isFixed = fixedWidth != 0;
    private int width = fixedWidth;

    public NumberColumn Bind(RawBlock block, int[] columns, Gaps gaps)
    {
        if (columns.Length > 1 && width != 0 && columns.Length != width)
        {
            throw new InvalidInputException(
                $"{block.File.Name}: The objective finds {columns.Length} columns here, where it needs {width}."
            );
        }

        width =
            columns.Length > 1 ? columns.Length
            : width != 0 ? width
            : FirstWidth(block, columns[0]);
        return block.Cells switch
        {
            MatrixCells<float> floats when width == columns.Length => FromMatrix(block, floats, columns, gaps),
            MatrixCells<double> doubles when width == columns.Length => FromMatrix(block, doubles, columns, gaps),
            _ => FromText(block, columns, gaps),
        };
    }

    /// <summary>Whether all values lie in a range; NaN does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AllWithin<T>(ReadOnlySpan<T> values, T least, T most)
        where T : unmanaged, INumber<T>
    {
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        var (low, high, within) = (new Vector<T>(least), new Vector<T>(most), Vector<T>.AllBitsSet);
        foreach (var some in vectors)
        {
            within &= Vector.GreaterThanOrEqual(some, low) & Vector.LessThanOrEqual(some, high);
        }

        return Vector.AllWhereAllBitsSet(within)
            && values[(vectors.Length * Vector<T>.Count)..].ToArray().All(value => value >= least && value <= most);
    }

    private DenseColumn<T> FromMatrix<T>(RawBlock block, MatrixCells<T> matrix, int[] columns, Gaps gaps)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var isWhole = columns.SequenceEqual(Enumerable.Range(0, matrix.Width));
        if (
            isWhole
            && kind != InputKind.Coordinates
            && AllWithin(matrix.Values, T.CreateTruncating(least), T.CreateTruncating(NumberColumn.Largest))
        )
        {
            return new DenseColumn<T>(matrix.Values, width);
        }

        var values = new T[block.Count * width];
        for (var row = 0; row < block.Count; row++)
        {
            for (var place = 0; place < width; place++)
            {
                var value = matrix.Values[(row * matrix.Width) + columns[place]];
                if (T.IsFinite(value))
                {
                    Check(double.CreateTruncating(value), place, block, row, columns[place]);
                    values[(row * width) + place] = value;
                }
                else
                {
                    gaps.Note(row, columns[place]);
                }
            }
        }

        return new DenseColumn<T>(values, width);
    }

    /// <summary>In chunks, so that wide rows of mostly zeros are never all held in full.</summary>
    private NumberColumn FromText(RawBlock block, int[] columns, Gaps gaps)
    {
        var (parts, rowWidth) = (new List<NumberColumn>(), Math.Max(1, width));
        var marks = Array.ConvertAll(columns, block.Mark);
        for (
            int start = 0, rows = Math.Max(1, ChunkNumbers / rowWidth);
            start < block.Count || parts.Count == 0;
            start += rows
        )
        {
            CollectionsMarshal.SetCount(chunk, Math.Min(rows, block.Count - start) * rowWidth);
            var numbers = CollectionsMarshal.AsSpan(chunk);
            numbers.Clear();
            for (var row = start; row < Math.Min(start + rows, block.Count); row++)
            {
                var destination = numbers.Slice((row - start) * rowWidth, rowWidth);
                if (columns.Length == 1 && (width > 1 || VectorText.LooksLikeList(block.Cells[row, columns[0]])))
                {
                    ReadVector(block, row, columns[0], destination, gaps);
                }
                else
                {
                    ReadCells(block, row, columns, marks, destination, gaps);
                }
            }

            parts.Add(NumberColumn.Of(numbers, rowWidth));
        }

        return NumberColumn.Concat(parts);
    }

    private void ReadCells(
        RawBlock block,
        int row,
        int[] columns,
        DecimalMark[] marks,
        Span<double> destination,
        Gaps gaps
    )
    {
        var cells = ((TextCells)block.Cells).Row(row);
        for (var place = 0; place < columns.Length; place++)
        {
            var reading = NumberText.Read(cells[columns[place]], marks[place], out var number);
            if (reading == Reading.Number || Accept(reading, block, row, columns[place], gaps))
            {
                Check(destination[place] = number, place, block, row, columns[place]);
            }
        }
    }

    private void ReadVector(RawBlock block, int row, int column, Span<double> destination, Gaps gaps)
    {
        var cell = block.Cells[row, column];
        var reading =
            VectorText.LooksLikeList(cell) ? VectorText.Read(cell, vector)
            : NumberText.IsGap(cell) ? Reading.Gap
            : Reading.Text;
        if (reading == Reading.Text)
        {
            throw block.Invalid(
                row,
                column,
                kind == InputKind.Coordinates ? "is not a pair of latitude and longitude" : "is not a vector of numbers"
            );
        }

        if (Accept(reading, block, row, column, gaps))
        {
            if (vector.Count != width)
            {
                throw block.Invalid(
                    row,
                    column,
                    $"is of length {vector.Count}, "
                        + $"where {(isFixed ? "it must be" : "the vectors before it are")} of length {width}"
                );
            }

            for (var place = 0; place < width; place++)
            {
                Check(destination[place] = vector[place], place, block, row, column);
            }
        }
    }

    private static bool Accept(Reading reading, RawBlock block, int row, int column, Gaps gaps)
    {
        if (reading == Reading.Gap)
        {
            gaps.Note(row, column);
        }

        return reading is Reading.Number or Reading.Gap
            ? reading == Reading.Number
            : throw NotANumber(reading, block, row, column);
    }

    private static InvalidInputException NotANumber(Reading reading, RawBlock block, int row, int column)
    {
        var cell = block.Cells[row, column];
        var isAtTop = row == 0 && block.Line(row) < 20;
        var problem =
            reading == Reading.Ambiguous
                ? "could have a decimal mark or a thousands separator. Set input.decimal (--decimal) to '.' or ','"
            : NumberText.IsNumber(cell)
                ? "does not have the decimal mark of the other numbers. Mend it, or set input.decimal (--decimal)"
            : VectorText.LooksLikeList(cell) ? "is a list, which can only be an objective's one column"
            : isAtTop
                ? "is not a number. If this is a header or a row of units, "
                    + "see input.header (--header) and input.skip (--skip)"
            : "is not a number";
        return block.Invalid(row, column, problem);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Check(double number, int place, RawBlock block, int row, int column)
    {
        if (number < least || number > NumberColumn.Largest || kind == InputKind.Coordinates)
        {
            CheckClosely(number, place, block, row, column);
        }
    }

    private void CheckClosely(double number, int place, RawBlock block, int row, int column)
    {
        var problem =
            Math.Abs(number) > NumberColumn.Largest
                ? "is too large: the limit is 1e15. Rescale the column, or leave it out"
            : kind == InputKind.Amounts && number < 0 ? "is negative, and this objective takes no negative values"
            : kind != InputKind.Coordinates ? null
            : place == 0 ? (Math.Abs(number) > 90 ? "is no latitude, which lies from -90 to 90" : null)
            : number is < -180 or > 360 ? "is no longitude, which lies from -180 to 360"
            : null;
        if (problem is not null)
        {
            throw block.Invalid(
                row,
                column,
                VectorText.LooksLikeList(block.Cells[row, column])
                    ? $"has at place {place + 1} a number that {problem}"
                    : problem
            );
        }
    }

    /// <summary>0 if the column has only gaps so far.</summary>
    private int FirstWidth(RawBlock block, int column)
    {
        for (var row = 0; row < block.Count; row++)
        {
            var cell = block.Cells[row, column];
            if (
                VectorText.LooksLikeList(cell)
                    ? VectorText.Read(cell, vector) == Reading.Number
                    : !NumberText.IsGap(cell)
            )
            {
                var length = VectorText.LooksLikeList(cell) ? vector.Count : 1;
                return length <= NumberColumn.MostWidth
                    ? length
                    : throw block.Invalid(row, column, $"has more than the limit of {NumberColumn.MostWidth} numbers");
            }
        }

        return 0;
    }
}
