using System.Text;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;

namespace Understudy.Data.Formats;

/// <summary>Arrow's values that are no numbers, as UTF-8 text.</summary>
internal static class ArrowText
{
    /// <summary>Null for a type that has no text.</summary>
    public static Func<int, ReadOnlySpan<byte>>? Of(Field field, IArrowArray array) =>
        array switch
        {
            BinaryArray bytes => row => Readable(bytes.GetBytes(row)),
            LargeBinaryArray bytes => row => Readable(bytes.GetBytes(row)),
            BinaryViewArray bytes => row => Readable(bytes.GetBytes(row)),
            FixedSizeBinaryArray ids when IsUuid(field) => Shown(row => new Guid(ids.GetBytes(row), bigEndian: true)),
            FixedSizeBinaryArray bytes => row => Readable(bytes.GetBytes(row)),
            BooleanArray flags => row => flags.GetValue(row) == true ? "true"u8 : "false"u8,
            Date32Array days => Shown(row => days.GetDateOnly(row)),
            Date64Array days => Shown(row => days.GetDateOnly(row)),
            TimestampArray times => Shown(row => MomentOf(times, row)),
            NullArray => _ => [],
            _ => null,
        };

    /// <summary>For each row of a dictionary's column, the place of its value.</summary>
    public static Func<int, int> CodesOf(IArrowArray indices) =>
        indices switch
        {
            Int8Array codes => row => codes.Values[row],
            UInt8Array codes => row => codes.Values[row],
            Int16Array codes => row => codes.Values[row],
            UInt16Array codes => row => codes.Values[row],
            Int32Array codes => row => codes.Values[row],
            UInt32Array codes => row => checked((int)codes.Values[row]),
            Int64Array codes => row => checked((int)codes.Values[row]),
            _ => row => checked((int)((UInt64Array)indices).Values[row]),
        };

    public static decimal Seconds(long count, TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Second => count,
            TimeUnit.Millisecond => count / 1e3m,
            TimeUnit.Microsecond => count / 1e6m,
            _ => count / 1e9m,
        };

    /// <summary>The library's own conversion wraps round. The ends of the range stand for infinity.</summary>
    private static DateTime? MomentOf(TimestampArray times, int row)
    {
        var count = times.Values[row];
        var seconds = Seconds(count, ((TimestampType)times.Data.DataType).Unit);
        return count is long.MaxValue or <= -long.MaxValue
            ? null
            : DateTime.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond));
    }

    private static bool IsUuid(Field field) =>
        field.Metadata?.GetValueOrDefault("ARROW:extension:name") == "arrow.uuid";

    private static ReadOnlySpan<byte> Readable(ReadOnlySpan<byte> bytes) =>
        WkbPoint.TextOf(bytes) ?? (Utf8.IsValid(bytes) ? bytes : HexOf(bytes));

    private static byte[] HexOf(ReadOnlySpan<byte> bytes) => Encoding.ASCII.GetBytes(Convert.ToHexStringLower(bytes));

    private static Func<int, ReadOnlySpan<byte>> Shown(Func<int, object?> value) =>
        row =>
        {
            try
            {
                return Encoding.UTF8.GetBytes(Cell.TextOf(value(row)));
            }
            catch (Exception error) when (error is ArgumentOutOfRangeException or OverflowException)
            {
                // Databases write "never" as a date beyond the calendar.
                return [];
            }
        };
}
