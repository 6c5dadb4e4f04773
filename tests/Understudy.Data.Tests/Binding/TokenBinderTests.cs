using Understudy.Primitives;

namespace Understudy.Data.Tests.Binding;

public class TokenBinderTests
{
    [Fact]
    public void Select_Chinese_PicksOneOfTheNearCopies() =>
        Assert.Single(Sample.Fixture("zh.txt", Sample.Size(3)).Select().Items, pick => pick.Id is "0" or "1" or "2");

    [Theory]
    [InlineData("pairs", "東京タワーへ、iPhone15で 猫", "東京|京タ|タワ|ワー|ーへ|iphone15|で|猫", 0)]
    [InlineData("runs", "今天天气真的很好", "今天天气真的很好", 0)]
    [InlineData(null, "今天天气真的很好", "今天天气真的很好", 1)]
    public void Bind_ScriptWithoutSpaces_GivesPairsOnlyIfTheRecipeSaysSo(
        string? way,
        string text,
        string expected,
        int warnings
    )
    {
        var option = way is null ? "null" : $"'{way}'";
        var sample = new Sample(
            $"t,n\n{text},1\n",
            recipe: $"{{'input':{{'unspaced':{option}}},'objective':{{'type':'coverage','column':'t'}}}}"
        );

        Assert.Equal(expected.Split('|').Select(Hashing.Label).Order(), sample.Rows().Sets(0)[0].ToArray());
        Assert.Equal(warnings, sample.Warnings.Count(warning => warning.Contains("--unspaced")));
    }

    [Theory]
    [InlineData("null", 6, 1)]
    [InlineData("'fold'", 6, 0)]
    [InlineData("'keep'", 12, 0)]
    public void Select_LabelsThatDifferInCase_AreFoldedWithAWarningUnlessTheRecipeSays(
        string option,
        int value,
        int warnings
    )
    {
        var sample = Sample.Fixture(
            "ph.csv",
            $"{{'input':{{'id':'id','case':{option}}},"
                + $"'objective':{{'type':'coverage','column':'phones','separator':' '}}}}"
        );

        Assert.Equal(value, sample.Select().Value);
        Assert.Equal(warnings, sample.Warnings.Count(warning => warning.Contains("--case")));
    }
}
