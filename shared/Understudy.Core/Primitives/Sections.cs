namespace Understudy.Primitives;

/// <summary>
/// Parts of a stored value, each under a tag, so that parts can be added without a new format. A reader passes over a
/// tag in small letters that it does not know, and refuses one in capitals, which changes what the other parts mean.
/// </summary>
internal sealed class Sections
{
    /// <summary>No value of format 1 starts with this, so a value can be read in either form.</summary>
    private const int Marker = -2;

    private readonly Dictionary<string, ByteReader> unread = [];

    private Sections() { }

    /// <summary>Writes the sections that have contents.</summary>
    public static void Write(ByteWriter writer, params (string Tag, Action<ByteWriter>? Contents)[] sections)
    {
        writer.Value(Marker);
        writer.List(Array.FindAll(sections, section => section.Contents is not null), section =>
        {
            writer.Text(section.Tag);
            writer.Part(section.Contents!);
        });
    }

    /// <summary>Null, with nothing read, if the value has the positional form of format 1.</summary>
    public static Sections? TryRead(ByteReader reader)
    {
        if (!reader.TrySkip(Marker))
        {
            return null;
        }

        var sections = new Sections();
        var areNew = reader.List(() => sections.unread.TryAdd(reader.Text(), reader.Part()));
        ByteReader.Require(Array.IndexOf(areNew, false) < 0, "it has a section twice");
        return sections;
    }

    public T Required<T>(string tag, Func<ByteReader, T> read)
    {
        ByteReader.Require(unread.Remove(tag, out var section), $"it lacks the section {tag}");
        var value = read(section!);
        ByteReader.Require(section!.AtEnd, $"there is more after the end of the section {tag}");
        return value;
    }

    public T Optional<T>(string tag, Func<ByteReader, T> read, T otherwise) =>
        unread.ContainsKey(tag) ? Required(tag, read) : otherwise;

    /// <summary>Call it when all known sections are read.</summary>
    public void RefuseUnknown()
    {
        foreach (var tag in unread.Keys)
        {
            if (tag is not [>= 'a' and <= 'z', ..])
            {
                throw new InvalidInputException(
                    $"It has the section {Names.Quote(tag)}, which this version of Understudy cannot read. "
                        + "Update Understudy."
                );
            }
        }
    }
}
