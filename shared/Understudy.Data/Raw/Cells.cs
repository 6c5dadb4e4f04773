using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Data;

/// <summary>The cells of a block, row after row.</summary>
internal abstract class Cells
{
    protected enum Layout : byte
    {
        Text,
        Floats,
        Doubles,
        Sparse,
    }

    public abstract int Count { get; }

    public abstract long Bytes { get; }

    /// <summary>See <see cref="Cell"/>.</summary>
    public abstract ReadOnlySpan<byte> this[int row, int column] { get; }

    public static Cells Read(ByteReader reader) =>
        reader.Value<Layout>() switch
        {
            Layout.Text => TextCells.ReadCells(reader),
            Layout.Floats => MatrixCells<float>.ReadCells(reader),
            Layout.Doubles => MatrixCells<double>.ReadCells(reader),
            Layout.Sparse => SparseCells.ReadCells(reader),
            _ => throw new InvalidInputException("The stored data is damaged: its cells are of no known kind."),
        };

    public abstract Cells Take(int[] rows);

    public abstract void Write(ByteWriter writer);
}

/// <summary>Rows may differ in length, as the keys of JSON records do. A cell that a row lacks is empty.</summary>
/// <param name="rows">For each row, where its cells end, counted from the start of its bytes.</param>
internal sealed class TextCells(Ragged<byte> bytes, Ragged<int> rows) : Cells
{
    public override int Count => rows.Count;

    public override long Bytes => bytes.Bytes + rows.Bytes;

    private Ragged<byte> RowBytes => bytes;

    private Ragged<int> RowEnds => rows;

    public override ReadOnlySpan<byte> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => Row(row)[column];
    }

    /// <summary>For going through many cells of one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TextRow Row(int row) => new(bytes[row], rows[row]);

    public static TextCells Concat(TextCells[] parts) =>
        new(
            Ragged<byte>.Concat(Array.ConvertAll(parts, part => part.RowBytes)),
            Ragged<int>.Concat(Array.ConvertAll(parts, part => part.RowEnds))
        );

    public static TextCells ReadCells(ByteReader reader)
    {
        var bytes = Ragged<byte>.Read(reader);
        var rows = Ragged<int>.Read(reader);
        ByteReader.Require(bytes.Count == rows.Count, "cells and rows differ in number");
        for (var row = 0; row < rows.Count; row++)
        {
            var last = 0;
            var ordered = true;
            foreach (var end in rows[row])
            {
                ordered = ordered && end >= last;
                last = end;
            }

            ByteReader.Require(ordered && last == bytes[row].Length, "a row's cells do not add up");
        }

        return new(bytes, rows);
    }

    /// <summary>Cells that <paramref name="fill"/> adds to a record for each row.</summary>
    public static TextCells Of(int count, Action<Record, int> fill)
    {
        var allBytes = new Ragged<byte>.Builder();
        var ends = new Ragged<int>.Builder();
        var record = new Record();
        for (var row = 0; row < count; row++)
        {
            record.Start(row);
            fill(record, row);
            allBytes.Add(record.Bytes);
            ends.Add(record.Ends);
        }

        return new(allBytes.Build(), ends.Build());
    }

    public TextCells Only(int[] columns) =>
        Of(Count, (record, row) => Array.ForEach(columns, column => record.Add(this[row, column])));

    public override Cells Take(int[] taken) => new TextCells(bytes.Take(taken), rows.Take(taken));

    public override void Write(ByteWriter writer)
    {
        writer.Value(Layout.Text);
        bytes.Write(writer);
        rows.Write(writer);
    }
}

/// <summary>A row's bytes, and where each of its cells ends.</summary>
internal readonly ref struct TextRow(ReadOnlySpan<byte> bytes, ReadOnlySpan<int> ends)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private readonly ReadOnlySpan<int> ends = ends;

    /// <summary>Empty beyond the last cell.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column >= ends.Length ? [] : bytes[(column == 0 ? 0 : ends[column - 1])..ends[column]];
    }
}

/// <summary>An array of numbers as the file has them, finite or not.</summary>
internal sealed class MatrixCells<T>(T[] values, int width) : Cells
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public T[] Values => values;

    public int Width => width;

    public override int Count => values.Length / width;

    public override long Bytes => (long)values.Length * Unsafe.SizeOf<T>();

    public override ReadOnlySpan<byte> this[int row, int column] => Cell.Of(values[(row * width) + column]);

    public static MatrixCells<T> ReadCells(ByteReader reader)
    {
        var width = reader.Value<int>();
        var values = reader.Array<T>();
        ByteReader.Require(width > 0 && values.Length % width == 0, "an array has a broken width");
        return new(values, width);
    }

    public override Cells Take(int[] rows) =>
        new MatrixCells<T>(((DenseColumn<T>)new DenseColumn<T>(values, width).Take(rows)).Values.ToArray(), width);

    public override void Write(ByteWriter writer)
    {
        writer.Value(typeof(T) == typeof(float) ? Layout.Floats : Layout.Doubles);
        writer.Value(width);
        writer.Array<T>(values);
    }
}
