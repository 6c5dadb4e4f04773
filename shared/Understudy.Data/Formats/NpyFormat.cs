using System.Numerics;
using System.Runtime.InteropServices;
using Understudy.Data.Binding;
using Understudy.Data.Streams;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>
/// numpy arrays of one or two dimensions. Floats are read straight into the array that the engine will use.
/// </summary>
internal static class NpyFormat
{
    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        var header = NpyHeader.Read(stream);
        using var spool = header.ByColumn && !stream.CanSeek ? Peeking.SpoolUnlessSeekable(stream) : null;
        stream = spool ?? stream;
        var columns = ColumnNames.Numbered(header.Width);
        var origin = stream.CanSeek ? stream.Position : 0;
        var rowBytes = Math.Max(1, header.Width * header.Size);
        if (stream.CanSeek && (stream.Length - origin) / rowBytes < header.Rows)
        {
            throw NpyHeader.CutShort();
        }

        for (var start = 0L; start < header.Rows;)
        {
            var mostRows = context.ArrayRows(header.Width * Math.Max(header.Size, sizeof(float)), isFirst: start == 0);
            var rows = (int)Math.Min(header.Rows - start, mostRows);
            yield return RowBatch.OfArray(columns, new Slice(stream, header, origin, start, rows).Cells(), start);
            start += rows;
        }

        if (!header.ByColumn && stream.ReadByte() >= 0)
        {
            context.Report.Warn("More follows the array. Only the first array of a file is read.");
        }
    }

    private sealed class Slice(Stream stream, NpyHeader header, long origin, long firstRow, int rows)
    {
        private const long LargestExact = 1L << 53;

        public Cells Cells() =>
            header.Type switch
            {
                "f4" => new MatrixCells<float>(Values<float>(), header.Width),
                "f8" => new MatrixCells<double>(Values<double>(), header.Width),
                "f2" => Widened<Half, float>(),
                "i1" => Widened<sbyte, float>(),
                "u1" or "b1" => Widened<byte, float>(),
                "i2" => Widened<short, float>(),
                "u2" => Widened<ushort, float>(),
                "i4" => Widened<int, double>(),
                "u4" => Widened<uint, double>(),
                "i8" => Widened<long, double>(),
                _ => Widened<ulong, double>(),
            };

        private MatrixCells<TWide> Widened<T, TWide>()
            where T : unmanaged, INumber<T>
            where TWide : unmanaged, IFloatingPointIeee754<TWide>
        {
            var values = Array.ConvertAll(Values<T>(), TWide.CreateTruncating);
            var inexact =
                header.Size == 8
                    ? Array.FindIndex(values, value => TWide.Abs(value) >= TWide.CreateTruncating(LargestExact))
                    : -1;
            return inexact < 0
                ? new(values, header.Width)
                : throw new InvalidInputException(
                    $"Row {firstRow + (inexact / header.Width) + 1}, "
                        + $"column {(inexact % header.Width) + 1} is too large to read exactly."
                );
        }

        private T[] Values<T>()
            where T : unmanaged
        {
            var values = LargeArrays.Uninitialized<T>(rows * header.Width);
            if (!header.ByColumn)
            {
                Fill(values);
                return values;
            }

            var part = new T[rows];
            for (var column = 0; column < header.Width; column++)
            {
                stream.Position = origin + (((column * header.Rows) + firstRow) * header.Size);
                Fill(part);
                for (var row = 0; row < rows; row++)
                {
                    values[(row * header.Width) + column] = part[row];
                }
            }

            return values;
        }

        private void Fill<T>(T[] values)
            where T : unmanaged
        {
            var bytes = MemoryMarshal.AsBytes(values.AsSpan());
            NpyHeader.Fill(stream, bytes);
            for (var at = 0; header.BigEndian && at < bytes.Length; at += header.Size)
            {
                bytes.Slice(at, header.Size).Reverse();
            }
        }
    }
}
