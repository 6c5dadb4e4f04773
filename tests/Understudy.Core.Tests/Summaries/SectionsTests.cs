using Understudy.Primitives;

namespace Understudy.Core.Tests.Summaries;

public class SectionsTests
{
    [Fact]
    public void Read_WithAnUnknownSectionInSmallLetters_PassesOverIt() => Assert.Equal(7, ReadKnown("later"));

    [Theory]
    [InlineData("LATER", "Update Understudy")]
    [InlineData("KNOWN", "twice")]
    public void Read_WithASectionThatCannotBePassedOver_IsRefused(string tag, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => ReadKnown(tag)).Message);

    private static int ReadKnown(string otherTag)
    {
        var writer = new ByteWriter();
        Sections.Write(writer, (otherTag, part => part.Text("anything")), ("KNOWN", part => part.Value(7)));
        var sections = Sections.TryRead(new(writer.Written))!;
        var known = sections.Required("KNOWN", part => part.Value<int>());
        sections.RefuseUnknown();
        return known;
    }
}
