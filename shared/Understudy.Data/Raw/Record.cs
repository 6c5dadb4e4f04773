using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Understudy.Data;

/// <summary>One row's cells on their way into a block. A reader fills the same instance again and again.</summary>
internal sealed class Record
{
    private const int LongestNumber = 64;
    private const int LongestShortCell = 16;
    private readonly List<int> ends = [];
    private byte[] bytes = [];
    private int length;

    public long Line { get; private set; }

    public int Count => ends.Count;

    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, length);

    public ReadOnlySpan<int> Ends => CollectionsMarshal.AsSpan(ends);

    /// <summary>Those within its cells.</summary>
    public int LineBreaks => Bytes.Count((byte)'\n');

    /// <summary>The cells up to the last that is not blank.</summary>
    public int Extent
    {
        get
        {
            var extent = Count;
            while (extent > 0 && Cell.IsBlank(this[extent - 1]))
            {
                extent--;
            }

            return extent;
        }
    }

    /// <summary>The cells that are not blank.</summary>
    public int Filled => Enumerable.Range(0, Count).Count(column => !Cell.IsBlank(this[column]));

    public ReadOnlySpan<byte> this[int column] => new TextRow(Bytes, Ends)[column];

    public string Text(int column) => Cell.Text(this[column]);

    /// <summary>The cells of its <see cref="Extent"/>.</summary>
    public string[] Texts() => [.. Enumerable.Range(0, Extent).Select(Text)];

    public void Start(long line)
    {
        Line = line;
        length = 0;
        ends.Clear();
    }

    public void Add(ReadOnlySpan<byte> cell)
    {
        cell.CopyTo(Room(cell.Length));
        End(cell.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> text)
    {
        // Most cells are a few ASCII characters, for which calling the encoder costs more than the copy.
        var room = Room(3 * text.Length);
        var copied = 0;
        for (; text.Length <= LongestShortCell && copied < text.Length && char.IsAscii(text[copied]); copied++)
        {
            room[copied] = (byte)text[copied];
        }

        End(copied == text.Length ? copied : Encoding.UTF8.GetBytes(text, room));
    }

    public void Add(byte tag, ReadOnlySpan<byte> content)
    {
        var room = Room(content.Length + 1);
        room[0] = tag;
        content.CopyTo(room[1..]);
        End(content.Length + 1);
    }

    public void AddNumber<T>(T number)
        where T : IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[LongestNumber];
        number.TryFormat(text, out var written, default, CultureInfo.InvariantCulture);
        Add(Cell.NumberTag, text[..written]);
    }

    public Record Copy()
    {
        var copy = new Record
        {
            Line = Line,
            bytes = Bytes.ToArray(),
            length = length,
        };
        copy.ends.AddRange(ends);
        return copy;
    }

    /// <summary>A record of just one of these cells.</summary>
    public Record Only(int column)
    {
        var only = new Record { Line = Line, bytes = this[column].ToArray() };
        only.End(only.bytes.Length);
        return only;
    }

    private void End(int added) => ends.Add(length += added);

    private Span<byte> Room(int needed)
    {
        if (bytes.Length - length < needed)
        {
            Array.Resize(ref bytes, Math.Max(2 * bytes.Length, length + needed));
        }

        return bytes.AsSpan(length);
    }
}
