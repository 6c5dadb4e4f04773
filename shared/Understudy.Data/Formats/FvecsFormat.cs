using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Understudy.Data.Binding;
using Understudy.Data.Streams;

namespace Understudy.Data.Formats;

/// <summary>The vectors of nearest-neighbour benchmarks: each is its length in four bytes, then its floats.</summary>
internal static class FvecsFormat
{
    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        var head = Peeking.Peek(ref stream, sizeof(int));
        var width = head.Length == sizeof(int) ? BinaryPrimitives.ReadInt32LittleEndian(head) : 0;
        if (width is < 1 or > ReadLimits.Columns)
        {
            throw new InvalidInputException(
                $"It is not an fvecs file, which starts with a length from 1 to {ReadLimits.Columns}."
            );
        }

        var columns = ColumnNames.Numbered(width);
        var vector = new byte[sizeof(int) + (width * sizeof(float))];
        var values = new List<float>();
        var before = 0L;
        do
        {
            values.Clear();
            var rows = context.ArrayRows(vector.Length, isFirst: before == 0);
            for (var row = 1; row <= rows && TryReadVector(stream, vector, width, before + row); row++)
            {
                values.AddRange(MemoryMarshal.Cast<byte, float>(vector.AsSpan(sizeof(int))));
            }

            if (values.Count > 0)
            {
                yield return RowBatch.OfArray(columns, new MatrixCells<float>([.. values], width), before);
            }

            before += values.Count / width;
        } while (values.Count > 0);
    }

    private static bool TryReadVector(Stream stream, byte[] vector, int width, long row)
    {
        var count = stream.ReadAtLeast(vector, vector.Length, throwOnEndOfStream: false);
        if (count > 0 && count < vector.Length)
        {
            throw new InvalidInputException($"It is cut short: it ends within row {row}.");
        }

        return count == 0 || BinaryPrimitives.ReadInt32LittleEndian(vector) == width
            ? count > 0
            : throw new InvalidInputException($"Row {row} is not of length {width}, as the vectors before it are.");
    }
}
