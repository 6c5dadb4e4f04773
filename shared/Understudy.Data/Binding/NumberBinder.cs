using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>
/// Reads one input of numbers from block after block. A gap gets the recipe's stand-in; without one its row gets zeros,
/// and its column is noted.
/// </summary>
internal sealed class NumberBinder
{
    private const int ChunkNumbers = 1 << 13;
    private const int FirstRows = 100;

    /// <summary>
    /// In a named column, and under any metric but tanimoto, fewer digits may be a number with leading zeros.
    /// </summary>
    private const int SureBits = 32;

    private readonly InputSpec input;
    private readonly NumberCheck check;
    private readonly CategoryBinder[] categories;
    private readonly List<double> vector = [];
    private readonly List<double> chunk = [];
    private readonly int shortestBits;
    private readonly bool isFixed;
    private readonly double least;
    private readonly double? noRoute;
    private readonly bool hasDoubt;
    private readonly int unscaledPlaces;
    private readonly int shortestHex;
    private bool? isHex;
    private int width;

    public NumberBinder(InputSlot slot, InputSpec input)
    {
        this.input = input;
        check = new(slot, input);
        least = check.Least;
        noRoute = slot.NoRoute;
        categories = [.. input.CategoriesIn(slot).Select(column => new CategoryBinder(column.Key, column.Value))];
        hasDoubt = input.HasDoubtIn(slot);
        unscaledPlaces = input.UnscaledPlacesIn(slot);
        shortestBits =
            slot.HoldsBits ? 2
            : input.Lenient == true ? BitText.Shortest
            : SureBits;
        shortestHex =
            slot.HoldsBits ? BitText.Shortest
            : input.Lenient == true ? BitText.ShortestHex
            : int.MaxValue;
        width = slot.Width;
        isFixed = width != 0;
    }

    public IEnumerable<string?> Warnings => categories.Select(category => category.Warning).Prepend(check.Warning);

    /// <param name="columns">Those of numbers and of categories.</param>
    public NumberColumn Bind(RawBlock block, Ragged<byte> ids, ColumnNames names, int[] columns, Gaps gaps)
    {
        var ofCategories = Array.ConvertAll(categories, category => names.Find(category.Name));
        columns = categories.Length == 0 ? columns : [.. columns.Except(ofCategories)];
        var isOneColumn = columns.Length == 1 && categories.Length == 0;
        if (!isOneColumn && width != 0 && columns.Length != width)
        {
            throw new InvalidInputException(
                $"{block.File.Name}: The objective finds {columns.Length} columns here, where it needs {width}."
            );
        }

        var source = new NumberSource(block, ids, columns, Fills(names, columns), Units(names, columns), gaps)
        {
            Variances = Variances(names, columns),
        };
        isHex ??= isOneColumn && HoldsHex(block, columns[0]);
        width =
            !isOneColumn ? columns.Length
            : width != 0 ? width
            : block.Cells is TextCells && source.Units[0] is null ? FirstWidth(block, columns[0])
            : 1;
        var isArray = width == columns.Length && unscaledPlaces == 0;
        return block.Cells switch
        {
            MatrixCells<float> floats when isArray => new ArrayBinder(source, check).Bind(floats),
            MatrixCells<double> doubles when isArray => new ArrayBinder(source, check).Bind(doubles),
            SparseCells sparse when isArray => new ArrayBinder(source, check).Bind(sparse),
            _ => FromCells(source, ofCategories, isOneColumn),
        };
    }

    /// <summary>
    /// A mean is off by its column's variance, which belongs in the row's squared distance from every other. The key
    /// gives it a direction, or rows with gaps would seem alike.
    /// </summary>
    private static void WriteDoubt(ulong key, double variance, Span<double> places) =>
        places[(int)(key / 2 % (ulong)places.Length)] = key % 2 == 0 ? Math.Sqrt(variance) : -Math.Sqrt(variance);

    /// <summary>One cell does not tell, since hex may have only 0s and 1s too.</summary>
    private bool HoldsHex(RawBlock block, int column) =>
        block.Cells is TextCells
        && Enumerable
            .Range(0, Math.Min(block.Count, FirstRows))
            .Any(row =>
                BitText.IsHex(block.Cells[row, column], shortestHex) && !BitText.IsBits(block.Cells[row, column], 0)
            );

    private double[] Variances(ColumnNames names, int[] columns)
    {
        var variances = input.Variances?.ToLookup(variance => names.TryFind(variance.Key), variance => variance.Value);
        return Array.ConvertAll(columns, column => variances?[column].FirstOrDefault(1) ?? 1);
    }

    /// <summary>One that the objective could not take, such as a negative amount, fills nothing.</summary>
    private double?[] Fills(ColumnNames names, int[] columns)
    {
        var fills = input
            .Fill?.Where(fill => fill.Value >= least)
            .ToLookup(fill => names.TryFind(fill.Key), fill => (double?)fill.Value);
        return Array.ConvertAll(columns, column => fills?[column].FirstOrDefault() ?? noRoute);
    }

    private UnitText?[] Units(ColumnNames names, int[] columns)
    {
        var units = input.Units?.ToLookup(unit => names.TryFind(unit.Key), unit => new UnitText(unit.Value));
        return Array.ConvertAll(columns, column => units?[column].FirstOrDefault());
    }

    /// <summary>In chunks, so that wide rows of mostly zeros are never all held in full.</summary>
    private NumberColumn FromCells(NumberSource source, int[] ofCategories, bool isOneColumn)
    {
        var block = source.Block;
        var parts = new List<NumberColumn>();
        var rowWidth = Math.Max(1, width + unscaledPlaces);
        var chunkRows = Math.Max(1, ChunkNumbers / rowWidth);
        var marks = Array.ConvertAll(source.Columns, block.Mark);
        for (var start = 0; start < block.Count || parts.Count == 0; start += chunkRows)
        {
            CollectionsMarshal.SetCount(chunk, Math.Min(chunkRows, block.Count - start) * rowWidth);
            var numbers = CollectionsMarshal.AsSpan(chunk);
            numbers.Clear();
            for (var row = start; row < Math.Min(start + chunkRows, block.Count); row++)
            {
                var destination = numbers.Slice((row - start) * rowWidth, rowWidth);
                if (isOneColumn && (width > 1 || VectorText.LooksLikeList(block.Cells[row, source.Columns[0]])))
                {
                    ReadVector(source, row, destination);
                }
                else
                {
                    ReadCells(source, row, marks, destination);
                    ReadCategories(block, row, ofCategories, destination[width..]);
                }
            }

            parts.Add(NumberColumn.Of(numbers, rowWidth));
        }

        return NumberColumn.Concat(parts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadCells(NumberSource source, int row, DecimalMark[] marks, Span<double> destination)
    {
        var columns = source.Columns;
        var cells = source.Block.Cells is TextCells text
            ? text.Row(row)
            : throw new InvalidInputException(
                $"{source.Block.File.Name}: An array takes no input.categories or input.doubt."
            );
        var lacking = 0;
        var variance = 0.0;
        for (var place = 0; place < columns.Length; place++)
        {
            var reading = NumberText.Read(cells[columns[place]], marks[place], out var number);
            if (reading == Reading.Text && source.Units[place] is { } unit)
            {
                reading = unit.Read(cells[columns[place]], marks[place], out number);
            }

            if (reading == Reading.Text && ClockText.IsClock(cells[columns[place]]))
            {
                reading = Reading.Number;
                number = ClockText.SecondsIn(cells[columns[place]]);
            }

            if (
                (reading == Reading.Number && check.IsPlain(number))
                || check.Accepts(reading, number, place, source.Block, row, columns[place])
            )
            {
                destination[place] = check.Held(number);
            }
            else
            {
                destination[place] = source.StandIn(row, place);
                variance += source.Variances[place];
                lacking++;
            }
        }

        if (hasDoubt && lacking > 0)
        {
            WriteDoubt(Hashing.Key(source.Ids[row]), variance, destination[^InputSpec.DoubtPlaces..]);
        }

        // Of a row that is all stand-ins nothing is known. A lone column is filled only at the recipe's own wish.
        if (lacking == columns.Length && lacking > 1 && categories.Length == 0)
        {
            source.Gaps.Note(row, columns[0]);
        }
    }

    private void ReadCategories(RawBlock block, int row, int[] columns, Span<double> destination)
    {
        for (var index = 0; index < columns.Length; index++)
        {
            categories[index].Read(block.Cells[row, columns[index]], destination);
            destination = destination[categories[index].Width..];
        }
    }

    private void ReadVector(NumberSource source, int row, Span<double> destination)
    {
        var block = source.Block;
        var column = source.Columns[0];
        var reading = ReadVector(block.Cells[row, column]);
        if (reading == Reading.Text)
        {
            check.RejectAsVector(block, row, column);
        }
        else if (reading == Reading.Number && vector.Count != width)
        {
            throw block.Invalid(
                row,
                column,
                $"is of length {vector.Count}, "
                    + $"where {(isFixed ? "it must be" : "the vectors before it are")} of length {width}"
            );
        }

        var isUsable = reading == Reading.Number;
        for (var place = 0; isUsable && place < width; place++)
        {
            isUsable = check.IsPlain(vector[place]) || check.Accepts(reading, vector[place], place, block, row, column);
            destination[place] = isUsable ? check.Held(vector[place]) : 0;
        }

        if (!isUsable)
        {
            source.Gaps.Note(row, column);
        }
    }

    private Reading ReadVector(ReadOnlySpan<byte> cell)
    {
        cell = isHex == true && BitText.IsHex(cell, shortestHex) ? BitText.OfHex(cell) : cell;
        if (BitText.IsBits(cell, shortestBits))
        {
            BitText.Read(cell, vector);
            return Reading.Number;
        }

        return VectorText.ReadAny(cell, vector);
    }

    /// <summary>0 if the column has only gaps so far.</summary>
    private int FirstWidth(RawBlock block, int column)
    {
        for (var row = 0; row < block.Count; row++)
        {
            var cell = block.Cells[row, column];

            // Two fractions in one cell, with a plain number next, are a slip.
            var isSlip =
                VectorText.TryReadLoose(cell, vector)
                && row + 1 < block.Count
                && NumberText.IsNumber(block.Cells[row + 1, column]);
            if (!isSlip && ReadVector(cell) == Reading.Number)
            {
                return vector.Count <= NumberColumn.MostWidth
                    ? vector.Count
                    : throw block.Invalid(row, column, $"has more than the limit of {NumberColumn.MostWidth} numbers");
            }

            if (NumberText.IsNumber(cell) || ClockText.IsClock(cell))
            {
                return 1;
            }
        }

        return 0;
    }
}
