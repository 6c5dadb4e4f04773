using System.Globalization;
using System.Text;
using Understudy.Data.Numbers;
using Understudy.Primitives;

namespace Understudy.Data.Tests.Numbers;

public class NumberTextTests
{
    [Theory]
    [InlineData("1,234.5", false, 1234.5)]
    [InlineData("1.234,5", true, 1234.5)]
    [InlineData("1\u00A0234,5", true, 1234.5)]
    [InlineData("1'234.5", false, 1234.5)]
    [InlineData("12,34,567", false, 1234567)]
    [InlineData("1,5E-1", true, 0.15)]
    [InlineData(" +.5 ", false, 0.5)]
    [InlineData("\u22123", false, -3)]
    [InlineData("(3.5)", false, -3.5)]
    [InlineData("3.5-", false, -3.5)]
    [InlineData("１２．５", false, 12.5)]
    public void Read_StyledNumber_GivesItsValue(string text, bool comma, double expected) =>
        Assert.Equal((Reading.Number, expected), Read(text, comma ? DecimalMark.Comma : DecimalMark.Point));

    [Fact]
    public void Read_WhatIsNoNumber_IsAGapOrText()
    {
        Assert.All(["", " ", "NA", "n/a", "NaN", "-inf", "Infinity", "null", "#DIV/0!", "1e999"], text =>
            Assert.Equal(Reading.Gap, Read(text).Reading)
        );
        Assert.All(
            [
                "abc",
                "-",
                ".",
                "1e",
                "1,5",
                "1,23,4",
                "0,123",
                "1.2.3",
                "0x10",
                "12%",
                "1 2",
                "(-3)",
                "()",
                "2024-01-31",
            ],
            text => Assert.Equal(Reading.Text, Read(text).Reading)
        );
    }

    [Fact]
    public void Read_AnyDigits_AgreesWithTheRuntime()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50_000; trial++)
        {
            var digits = string.Concat(Enumerable.Range(0, random.Next(1, 20)).Select(_ => random.Next(10)));
            var text = (trial % 2 == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".");
            var expected = (Reading.Number, double.Parse(text, CultureInfo.InvariantCulture));

            Assert.Equal(expected, Read(text));
            Assert.Equal(expected, Read(text.Replace('.', ','), DecimalMark.Comma));
        }
    }

    [Theory]
    [InlineData("a;b\n1.234;2,5\n2.500;3\n", 1234)]
    [InlineData("a;b\n1,234;2,5\n2,500;3\n", 1.234)]
    [InlineData("a;b\n1.234;2.5\n2.500;3\n", 1.234)]
    [InlineData("a,b\n1.234,2\n2.500,3\n", 1.234)]
    [InlineData("a,b\n\"1,234\",2.5\n\"2,500\",3\n", 1234)]
    [InlineData("a,b\n\"1,234\",2\n900,3\n", 1234)]
    [InlineData("a,b\n\"1,234\",2\n\"1,5\",3\n", 1.234)]
    public void Bind_NumberInDoubt_IsSettledByTheRestOfTheFile(string text, double expected) =>
        Assert.Equal(expected, new Sample(text).Numbers()[0]);

    [Theory]
    [InlineData("a;b\n1.234;2\n2.500;3\n")]
    [InlineData("a,b\n\"1,234\",2\n\"2,500\",3\n")]
    public void Bind_NumberInDoubtThroughout_NamesTheOption(string text)
    {
        Assert.Matches("line 2, column 'a'.*input.decimal", new Sample(text).Refusal().Message);
        Assert.Equal(
            [1.234, 1234],
            ".,".Select(mark => new Sample(text, recipe: $"{{'input':{{'decimal':'{mark}'}}}}").Numbers()[0]).Order()
        );
    }

    [Fact]
    public void Bind_CommaBetweenSemicolonsBesidePoints_StaysInDoubt() =>
        Assert.Contains("input.decimal", new Sample("a;b\n1,234;2.5\n2,500;3\n").Refusal().Message);

    [Fact]
    public void Bind_UnderAGermanLocale_ReadsTheSame()
    {
        CultureInfo.CurrentCulture = new("de-DE");

        Assert.Equal([1.5, 1234.5678901234567], new Sample("a,b\n1.5,1234.5678901234567\n").Numbers());
    }

    private static (Reading Reading, double Number) Read(string text, DecimalMark mark = DecimalMark.Point) =>
        (NumberText.Read(Encoding.UTF8.GetBytes(text), mark, out var number), number);
}
