using System.Buffers;
using System.Globalization;
using Understudy.Data.Binding;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data;

/// <summary>What the blocks of one file share.</summary>
/// <param name="Unit">What a place in the file is called: a line or a row.</param>
/// <param name="Marks">How each column writes its numbers. The last also holds for any further column.</param>
internal sealed record FileStyle(string Name, string Unit, DecimalMark[] Marks);

/// <summary>Immutable rows with all their columns, not yet read for any objective.</summary>
/// <param name="numbers">Each row's number among the file's data rows, from 0.</param>
internal sealed class RawBlock(FileStyle file, RowBatch batch, long[] numbers) : IStorable<RawBlock>
{
    private const int FormatVersion = 1;

    public FileStyle File => file;

    public string[] Columns => batch.Columns;

    public Cells Cells { get; } = batch.Cells;

    public SetColumn? Links => batch.Links;

    /// <summary>Whether the rows are the nodes of an edge list, named in the only column.</summary>
    public bool IsGraph => Links is not null;

    public int Count => numbers.Length;

    public long Bytes => Cells.Bytes + (Links?.Bytes ?? 0) + (16L * Count);

    public static RawBlock Read(ByteReader reader)
    {
        ByteReader.Require(
            reader.Value<int>() == FormatVersion,
            "its rows are in a format that this version does not know"
        );
        var file = new FileStyle(reader.Text(), reader.Text(), reader.Array<DecimalMark>());
        var batch = new RowBatch(
            reader.List(reader.Text),
            Cells.Read(reader),
            reader.Array<long>(),
            reader.Flag() ? Column.Read(reader) as SetColumn : null
        );
        var numbers = reader.Array<long>();
        int[] counts = [batch.Cells.Count, batch.Lines.Length, batch.Links?.Count ?? numbers.Length];
        ByteReader.Require(
            file.Marks.Length > 0 && counts.All(count => count == numbers.Length),
            "its parts differ in length"
        );
        return new(file, batch, numbers);
    }

    /// <summary>The first block with those that are laid out like it, to choose by. It has the first's style.</summary>
    public static RawBlock Join(IReadOnlyList<RawBlock> blocks)
    {
        var first = blocks[0];
        RawBlock[] alike =
        [
            .. blocks.Where(block =>
                block is { Cells: TextCells, IsGraph: false } && block.Columns.SequenceEqual(first.Columns)
            ),
        ];
        if (alike.Length < 2 || alike[0] != first)
        {
            return first;
        }

        long[] lines = [.. alike.SelectMany(block => Enumerable.Range(0, block.Count).Select(block.Line))];
        var cells = TextCells.Concat(Array.ConvertAll(alike, block => (TextCells)block.Cells));
        return new(first.File, new(first.Columns, cells, lines), [.. lines.Select((_, row) => (long)row)]);
    }

    public long Line(int row) => batch.Lines[row];

    public DecimalMark Mark(int column) => file.Marks[Math.Min(column, file.Marks.Length - 1)];

    /// <summary>NaN for what is no number.</summary>
    /// <param name="unit">What may stand beside it.</param>
    public double NumberAt(int row, int column, UnitText? unit = null) =>
        Cells switch
        {
            MatrixCells<float> array => array.Values[(row * array.Width) + column],
            MatrixCells<double> array => array.Values[(row * array.Width) + column],
            _ when NumberText.Read(Cells[row, column], Mark(column), out var number) == Reading.Number => number,
            _ when unit is not null && unit.Read(Cells[row, column], Mark(column), out var bare) == Reading.Number =>
                bare,
            _ => double.NaN,
        };

    /// <summary>Without an id column: a node's name, or else the row's number.</summary>
    public Ragged<byte> Ids(string? idColumn)
    {
        if (IsGraph || idColumn is not null)
        {
            return Texts(IsGraph ? 0 : new ColumnNames(this).Find(idColumn!));
        }

        var ids = new Ragged<byte>.Builder();
        Span<byte> digits = stackalloc byte[20];
        foreach (var number in numbers)
        {
            number.TryFormat(digits, out var written, default, CultureInfo.InvariantCulture);
            ids.Add(digits[..written]);
        }

        return ids.Build();
    }

    public ulong[] Keys(string? idColumn) => new RowBlock(Ids(idColumn), [], []).Keys;

    /// <summary>A column as text.</summary>
    public Ragged<byte> Texts(int column)
    {
        var ends = new int[Count];
        var buffer = ArrayPool<byte>.Shared.Rent(Count);
        var length = 0;
        for (var row = 0; row < ends.Length; row++)
        {
            var text = Cell.Utf8(Cells[row, column]);
            if (text.Length > buffer.Length - length)
            {
                var larger = ArrayPool<byte>.Shared.Rent(2 * (length + text.Length));
                buffer.AsSpan(0, length).CopyTo(larger);
                ArrayPool<byte>.Shared.Return(buffer);
                buffer = larger;
            }

            text.CopyTo(buffer.AsSpan(length));
            ends[row] = length += text.Length;
        }

        var texts = buffer[..length];
        ArrayPool<byte>.Shared.Return(buffer);
        return new(texts, ends);
    }

    public RawBlock Where(Func<int, bool> keep)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(keep)];
        return rows.Length == Count
            ? this
            : new(
                file,
                new(Columns, Cells.Take(rows), Array.ConvertAll(rows, Line), (SetColumn?)Links?.Take(rows)),
                Array.ConvertAll(rows, row => numbers[row])
            );
    }

    public RawBlock WithoutLinksTo(Func<ulong, bool> isErased) =>
        Links?.Without(isErased) is { } rest && rest.Bytes < Links.Bytes
            ? new(file, batch with { Links = rest }, numbers)
            : this;

    public RawBlock WithoutColumns(IReadOnlySet<string> names)
    {
        int[] kept = [.. Enumerable.Range(0, Columns.Length).Where(column => !names.Contains(Columns[column]))];
        if (kept.Length == Columns.Length || Cells is not TextCells cells)
        {
            return this;
        }

        return new(
            file with { Marks = Array.ConvertAll(kept, Mark) },
            batch with { Columns = Array.ConvertAll(kept, column => Columns[column]), Cells = cells.Only(kept) },
            numbers
        );
    }

    /// <summary>Refuses a cell. <paramref name="problem"/> goes on from "the value", and quotes nothing.</summary>
    public InvalidInputException Invalid(int row, int column, string problem)
    {
        var place = $"{file.Name}, {file.Unit} {Line(row)}, column {Names.Quote(Columns[column])}";
        return new(
            $"{place}: {Names.Quote(Cell.Text(Cells[row, column]))} {problem}.",
            $"{place}: the value {problem}."
        );
    }

    public void Write(ByteWriter writer)
    {
        writer.Value(FormatVersion);
        writer.Text(file.Name);
        writer.Text(file.Unit);
        writer.Array<DecimalMark>(file.Marks);
        writer.List(Columns, writer.Text);
        Cells.Write(writer);
        writer.Array<long>(batch.Lines);
        writer.Flag(IsGraph);
        Links?.Write(writer);
        writer.Array<long>(numbers);
    }
}
