namespace Understudy.Cli.Tests.Output;

public sealed class UsersTextTests : IDisposable
{
    private readonly Workshop shop = new();

    public UsersTextTests() =>
        shop.Write("odd.csv", "id,[red]note,x\n=1+1,\"[bold]a\u001B[2J, \"\"b\"\"\",3\n@b,-2.5,2\nc,\"-cmd\né\",1\n");

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Table_ShowsMarkupAndControlCharactersAsText()
    {
        var table = shop.Run("select odd.csv --id id --objective score --column x").Output;

        Assert.Contains("[red]note", table);
        Assert.Contains(@"[bold]a\u001B[2J", table);
        Assert.DoesNotContain('\u001B', table);
    }

    [Fact]
    public void Csv_HoldsNoFormulaAndKeepsNumbers() =>
        Assert.Equal(
            "id,gain,[red]note,x\n'=1+1,3,\"[bold]a\\u001B[2J, \"\"b\"\"\",3\n'@b,2,-2.5,2\nc,1,\"'-cmd\né\",1\n",
            shop.Run("select odd.csv --id id --objective score --column x --csv").Output.ReplaceLineEndings("\n")
        );

    [Theory]
    [InlineData("x;=1+1")]
    [InlineData("x\t=1+1")]
    public void Csv_QuotesWhatASpreadsheetMaySplit(string cell)
    {
        shop.Write("split.csv", $"id,note,x\na,\"{cell}\",1\n");

        Assert.Contains($",\"{cell}\",", shop.Run("select split.csv --objective score --column x --csv").Output);
    }

    [Fact]
    public void Json_KeepsTheTextExactly() =>
        Assert.Equal(
            "[bold]a\u001B[2J, \"b\"",
            (string?)
                shop.Run("select odd.csv --id id --objective score --column x --json").Json["items"]![0]!["fields"]![
                    "[red]note"
                ]
        );
}
