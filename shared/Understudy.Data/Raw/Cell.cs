using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace Understudy.Data;

/// <summary>A cell is UTF-8 text, unless its first byte is one of these tags, which UTF-8 never holds.</summary>
internal static class Cell
{
    /// <summary>The text of what the format itself calls a time of day or a duration.</summary>
    public const byte ClockTag = 0xFC;

    /// <summary>The text of what the format itself calls a number, so that no decimal mark is in doubt.</summary>
    public const byte NumberTag = 0xFD;

    public const byte DoublesTag = 0xFE;
    public const byte FloatsTag = 0xFF;

    public static bool IsPackedVector(ReadOnlySpan<byte> cell) => cell is [DoublesTag or FloatsTag, ..];

    public static bool IsBlank(ReadOnlySpan<byte> cell) => Trim(cell).IsEmpty;

    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell) =>
        cell is [> 32, .., > 32] or [> 32] ? cell : cell.Trim(" \t\r\n\0"u8);

    public static ReadOnlySpan<byte> Utf8(ReadOnlySpan<byte> cell) =>
        cell switch
        {
            [NumberTag or ClockTag, ..] => cell[1..],
            [DoublesTag, ..] => ListOf<double>(cell[1..]),
            [FloatsTag, ..] => ListOf<float>(cell[1..]),
            _ => cell,
        };

    public static byte[] Of<T>(T number)
        where T : IUtf8SpanFormattable
    {
        Span<byte> cell = stackalloc byte[32];
        cell[0] = NumberTag;
        number.TryFormat(cell[1..], out var written, default, CultureInfo.InvariantCulture);
        return cell[..(written + 1)].ToArray();
    }

    public static string Text(ReadOnlySpan<byte> cell) => Encoding.UTF8.GetString(Utf8(cell));

    /// <summary>A typed value as text, the same in every locale.</summary>
    public static string TextOf(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static byte[] ListOf<T>(ReadOnlySpan<byte> packed)
        where T : unmanaged, IFormattable
    {
        var numbers = MemoryMarshal
            .Cast<byte, T>(packed)
            .ToArray()
            .Select(number => number.ToString(null, CultureInfo.InvariantCulture));
        return Encoding.UTF8.GetBytes($"[{string.Join(',', numbers)}]");
    }
}
