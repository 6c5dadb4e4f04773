namespace Understudy.Cli.Tests.Output;

public sealed class MessagesTests : IDisposable
{
    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData(" --csv")]
    [InlineData(" --json")]
    public void UnmetMinimums_ReachStandardErrorInEveryForm(string form)
    {
        // Any two rows agree in one column.
        shop.Write("people.csv", "a,b,c,x\np,p,p,1\np,q,q,2\nq,p,q,3\nq,q,p,5\n");

        var outcome = shop.Run($"select people.csv --columns x --size 2 --proportional a,b,c{form}");

        Assert.Contains("warning: Minimums not met: ", outcome.Errors);
    }

    [Fact]
    public void Warnings_NameFlagsAndNoKeysOfARecipe()
    {
        var errors = shop.Run("select towns.csv --columns lat,lon").Errors;

        Assert.Contains("column 'code' holds. To keep, exclude or delete rows by that, name it in --id.", errors);
        Assert.DoesNotContain("input", errors);
    }

    [Fact]
    public void FullStandardError_DoesNotStopTheCommand()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "It needs a device that is full.");

        Assert.Equal(10, shop.RunWithoutRoomForErrors("select towns.csv --json").Picks.Length);
    }

    [Theory]
    [InlineData("precomputed", false)]
    [InlineData("euclidean", true)]
    public void Erase_FromASquareThatKeepsItsColumns_SaysSo(string metric, bool warns)
    {
        shop.Write("square.csv", "id,a,b,c\na,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n");
        shop.Run($"summarize square.csv --id id --metric {metric} --size 2 --out s");

        var outcome = shop.Run("erase s b");

        Assert.Equal((0, warns), (outcome.Exit, outcome.Errors.Contains("still in the summary")));
    }
}
