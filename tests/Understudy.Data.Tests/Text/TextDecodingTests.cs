using System.Text;

namespace Understudy.Data.Tests.Text;

public class TextDecodingTests
{
    private const string Text = "name,x\nZürich €,1\n";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Open_AnyUnicode_GivesTheText(string name, bool marked)
    {
        var sample = new Sample(Encoding.GetEncoding(name).GetBytes(marked ? '\uFEFF' + Text : Text));

        Assert.Equal("name|x / Zürich €|1", sample.Table());
        Assert.Empty(sample.Warnings);
    }

    [Fact]
    public void Open_Windows1252FarIntoTheFile_IsReadAndSaid()
    {
        var sample = new Sample(
            InCodePage(1252, "name,x\n" + Sample.Lines(30_000, _ => "plain text,1") + "Zürich €,1\n")
        );

        Assert.EndsWith("Zürich €|1", sample.Table());
        Assert.Contains("Windows-1252", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Open_OtherCodePage_IsRefusedUntilNamed()
    {
        var sample = new Sample(InCodePage(1251, "name,x\nМосква,1\n"));

        Assert.Contains("input.encoding", sample.Refusal().Message);
        Assert.Equal("name|x / Москва|1", (sample with { RecipeJson = "{'input':{'encoding':'cp1251'}}" }).Table());
        Assert.Contains(
            "not valid utf-8",
            (sample with { RecipeJson = "{'input':{'encoding':'utf-8'}}" }).Refusal().Message
        );
        Assert.Contains(
            "Unknown encoding",
            (sample with { RecipeJson = "{'input':{'encoding':'klingon'}}" }).Refusal().Message
        );
    }

    [Fact]
    public void Open_RandomBytes_IsRefused()
    {
        var bytes = new byte[5000];
        new Random(1).NextBytes(bytes);

        Assert.Contains("neither text nor", new Sample(bytes).Refusal().Message);
    }

    private static byte[] InCodePage(int page, string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);
}
