using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Summaries;

/// <summary>
/// Rows beyond a summary, for the requests that it cannot serve. None of them can be picked from the summary.
/// </summary>
/// <param name="IsComplete">Whether it and the summary had all rows of the data.</param>
internal sealed record Reserve(RowBlock Rows, bool IsComplete) : IStorable<Reserve>
{
    public static Reserve Read(ByteReader reader)
    {
        var sections = Sections.TryRead(reader);
        ByteReader.Require(sections is not null, "it is no reserve");
        var reserve = sections!.Required("ROWS", part => new Reserve(RowBlock.Read(part), part.Flag()));
        sections.RefuseUnknown();
        return reserve;
    }

    /// <summary>Itself, unless its rows lack what the summary's problem reads.</summary>
    public Reserve Suiting(SummaryContents summary)
    {
        summary.Problem.Require(Rows);
        ByteReader.Require(Rows.Widths.SequenceEqual(summary.Rows.Widths), "its reserve does not suit its rows");
        return this;
    }

    public void Write(ByteWriter writer) => Sections.Write(writer, ("ROWS", WriteRows));

    private void WriteRows(ByteWriter writer)
    {
        Rows.Write(writer);
        writer.Flag(IsComplete);
    }
}
