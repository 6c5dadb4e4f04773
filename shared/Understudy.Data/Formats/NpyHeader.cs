using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>What a .npy file says of its array.</summary>
/// <param name="Type">numpy's code for the kind and size of a number, such as f4.</param>
internal sealed record NpyHeader(string Type, bool BigEndian, bool ByColumn, long Rows, int Width)
{
    private const int Longest = 1 << 16;

    private static readonly string[] Types = ["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1"];

    public int Size => Type[1] - '0';

    public static NpyHeader Read(Stream stream)
    {
        Span<byte> start = stackalloc byte[12];
        start.Clear();
        Fill(stream, start[..10]);
        Fill(stream, start[6] == 1 ? [] : start[10..]);
        var length = BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        var bytes = new byte[length <= Longest ? length : throw Damaged()];
        Fill(stream, bytes);
        var text = Encoding.Latin1.GetString(bytes);

        var type = Between(After("descr", text), '\'', '\'');
        if (type is not ['<' or '>' or '|' or '=', .. var code] || !Types.Contains(code))
        {
            throw new InvalidInputException(
                $"Its array holds {(type is null ? "records" : Names.Quote(type))}, not plain numbers. "
                    + "Save it as floats or integers."
            );
        }

        var shape = (Between(After("shape", text), '(', ')') ?? throw Damaged())
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(Count)
            .ToArray();
        if (shape.Length is not (1 or 2))
        {
            throw new InvalidInputException(
                $"Its array has {shape.Length} dimensions ({string.Join(" × ", shape)}). "
                    + "Reshape it to two: rows and columns."
            );
        }

        var width = shape.Length == 1 ? 1 : shape[1];
        ReadLimits.CheckColumns(width);
        return new(
            type[1..],
            type[0] == '>',
            After("fortran_order", text).StartsWith("True"),
            width == 0 ? 0 : shape[0],
            (int)width
        );
    }

    public static void Fill(Stream stream, Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw CutShort();
        }
    }

    public static InvalidInputException CutShort() => new("It is cut short: it ends before its array does.");

    /// <summary>The header is a Python dictionary of three keys.</summary>
    private static ReadOnlySpan<char> After(string key, string header) =>
        header.IndexOf($"'{key}'", StringComparison.Ordinal) is >= 0 and var at
            ? header.AsSpan(at + key.Length + 2).TrimStart(": ")
            : throw Damaged();

    private static string? Between(ReadOnlySpan<char> text, char open, char close) =>
        text.StartsWith(open) && text[1..].IndexOf(close) is >= 0 and var length
            ? text.Slice(1, length).ToString()
            : null;

    private static long Count(string size) =>
        long.TryParse(size.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? count
            : throw Damaged();

    private static InvalidInputException Damaged() => new("Its .npy header is damaged.");
}
