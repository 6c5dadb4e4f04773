namespace Understudy.Data.Tests.Choosing;

/// <summary>Cells that hold more than a plain number or text.</summary>
public class WrittenValuesTests
{
    private const int Rows = 30;

    [Theory]
    [InlineData("$1,2{0}0", 1200)]
    [InlineData("-$4.5{0}", -4.5)]
    [InlineData("R$ 4{0}", 40)]
    [InlineData("4,5{0} €", 4.5)]
    [InlineData("4,5{0}\u00A0€", 4.5)]
    [InlineData("1{0}%", 10)]
    [InlineData("25{0} g", 250)]
    [InlineData("3.{0}kg", 3)]
    public void Load_NumbersWithOneUnit_AreReadWithoutItAlsoByTheSavedRecipe(string format, double first)
    {
        var sample = Table("price", format);
        var saved = sample with { RecipeJson = sample.Load().Recipe.ToJson() };
        var named = sample with { RecipeJson = "{'objective':{'type':'log-det','columns':['price','n']}}" };

        Assert.Equal(": euclidean of price,n", sample.Chosen());
        Assert.Equal(first, sample.Numbers()[0]);
        Assert.Equal(sample.Numbers(), saved.Numbers());
        Assert.Equal(sample.Numbers(), named.Numbers());
        Assert.Empty(saved.Load().Resolution.Choices);
        Assert.Empty(sample.Warnings);
    }

    [Theory]
    [InlineData("price", "{0} g", "{0} kg")]
    [InlineData("price", "${0}", "€{0}")]
    [InlineData("price", "{0}", "{0}M")]
    [InlineData("shop", "No {0}", "No {0}")]
    [InlineData("batch_code", "{0}ab", "{0}ab")]
    [InlineData("flat", "{0}A", "{0}A")]
    [InlineData("lon", "{0}.5°W", "{0}.5°W")]
    [InlineData("share", "{0}%", "0.{0}")]
    public void Load_NumbersWithSeveralUnitsOrCodes_AreNotReadAsOne(string name, string usual, string rare)
    {
        var sample = new Sample(
            $"{name};n\n"
                + Sample.Lines(Rows, row => (row == 7 ? rare : usual).Replace("{0}", $"{row * 3 % 70}") + $";{row % 4}")
        );

        Assert.Null(sample.Load().Recipe.Input.Units);
    }

    [Theory]
    [InlineData("share", "{0}%", "0.{0}")]
    [InlineData("lat", "{0}°42'N", "{0}.5S")]
    public void Load_NumbersWrittenInSeveralWays_AreLeftOutWithAWarning(string name, string most, string some)
    {
        var sample = new Sample(
            $"{name};n\n"
                + Sample.Lines(Rows, row => (row % 3 == 0 ? some : most).Replace("{0}", $"{row}") + $";{row % 4}")
        );

        Assert.EndsWith("euclidean of n", sample.Chosen());
        Assert.Contains($"among the numbers: {name}", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("1.250 kg", "12,5 kg", 1250, 12.5)]
    [InlineData("1,250 kg", "12.5 kg", 1250, 12.5)]
    [InlineData("500", "$1,000.00", 500, 1000)]
    [InlineData("7,664", "$2,231.50", 7664, 2231.5)]
    [InlineData(" $-  ", " $68.75 ", 0, 68.75)]
    public void Load_CellsWithUnits_SettleEachOthersMarks(string first, string others, double one, double other)
    {
        var sample = new Sample("w\tn\n" + Sample.Lines(Rows, row => $"{(row == 0 ? first : others)}\t{row % 4}.25"));

        Assert.Equal([one, 0.25, other], sample.Numbers()[..3]);
    }

    [Fact]
    public void Load_StatedUnit_LetsAColumnWithAFaultBeChosen()
    {
        var text = "w,n\n" + Sample.Lines(Rows, row => $"{(row == 4 ? "heavy" : $"{row * row} g")},{row % 4}");

        Assert.Equal(": euclidean of w,n", new Sample(text, recipe: "{'input':{'units':{'W':'g'}}}").Chosen());
    }

    [Fact]
    public void Load_TwoFractionsInTheFirstCellOfNumbers_AreOneGap()
    {
        var sample = new Sample(
            "a,n\n" + Sample.Lines(Rows, row => $"{(row == 0 ? "1.5 2.5" : $"{row}.5")},1"),
            recipe: "{'input':{'lenient':true},'objective':{'type':'log-det','columns':'a'}}"
        );

        Assert.Equal(Rows - 1, sample.Load().Rows);
    }

    [Fact]
    public void Load_ObjectiveOfAmounts_PassesOverPlaces() =>
        Assert.Equal(
            ": feature-based of n",
            (
                Table("shape", "POINT (4.5{0} 40.5{0})") with
                {
                    RecipeJson = "{'objective':{'type':'feature-based'}}",
                }
            ).Chosen()
        );

    [Fact]
    public void Load_OtherUnitThanTheRecipes_IsRefused()
    {
        var sample = new Sample(
            "weight\n5 g\n7\n2 kg\n",
            recipe: "{'input':{'units':{'weight':'g'}},'objective':{'type':'score','column':'weight'}}"
        );

        Assert.Contains("line 4, column 'weight': '2 kg' is not a number", sample.Refusal().Message);
    }

    [Theory]
    [InlineData("${0}.50", "{}", 9)]
    [InlineData("{0} g", "{}", 12)]
    [InlineData("{0}", "{'missing':[0]}", 9)]
    public void Select_WhereOnARange_ReadsUnitsAndGapsAsTheReadersDo(string format, string input, int passing)
    {
        var sample = Table("price", format) with
        {
            RecipeJson =
                $"{{'input':{input},'objective':{{'type':'score','column':'n'}},"
                + "'constraint':{'size':30,'where':{'price':{'max':3}}}}",
        };

        Assert.Equal(passing, sample.Select().Items.Count);
    }

    [Fact]
    public void Select_RequestsWhereOnPricesThatTheRecipeDoesNotRead_LooksThroughTheSign()
    {
        var sample = Table("price", "{0} €") with { RecipeJson = "{'objective':{'type':'score','column':'n'}}" };
        var cheap = new SelectOptions { Where = [Filter.Between("price", null, 1)] };

        Assert.Equal(6, sample.Source().Select(sample.Recipe, cheap).Items.Count);
    }

    [Theory]
    [InlineData("shape", "POINT (-74.5{0} 40.5{0})")]
    [InlineData("Location", "(40.5{0}, -74.5{0})")]
    [InlineData("geo_point", "40.5{0}, -74.5{0}")]
    public void Load_PlaceInOneCell_IsReadOnTheGlobeLatitudeFirst(string name, string format)
    {
        var sample = Table(name, format);
        var named = sample with { RecipeJson = $"{{'objective':{{'type':'facility-location','columns':'{name}'}}}}" };

        Assert.Equal($": geo of {name}", sample.Chosen());
        Assert.Equal($": geo of {name}", named.Chosen());
        Assert.Equal([40.5, -74.5], sample.Numbers()[..2]);
    }

    [Theory]
    [InlineData("lon/lat", "(8.5{0}, 50.5{0})", "euclidean of lon/lat")]
    [InlineData("shape", "POINT (51072{0} 441234{0})", "euclidean of shape")]
    [InlineData("position", "(8.5{0}, 5.5{0})", "euclidean of position")]
    [InlineData("coordinates", "(-{0}4.5, 40.5)", "euclidean of coordinates")]
    [InlineData("location", "(8.5, 50.5)", "euclidean of n")]
    [InlineData("bounds", "12.5, 3.{0}, 4.0, 7.5", "euclidean of n")]
    [InlineData("embedding", "{0.1,-0.2,3e-1,0.{0}}", "cosine of embedding")]
    [InlineData("v", "0.1 -0.2 0 0.{0} 0.5 0.5 0.5 0.5", "cosine of v")]
    public void Load_FractionsWithoutSquareBrackets_AreAVectorIfLongOrAPlace(
        string name,
        string format,
        string chosen
    ) => Assert.Contains(chosen, Table(name, format).Chosen());

    [Fact]
    public void Rows_LongVectorWithoutBrackets_IsCarriedOnlyIfItIsNotRead()
    {
        var sample = Table("v", string.Join(' ', Enumerable.Repeat("0.{0}5", 20)));
        var byOther = sample with { RecipeJson = "{'objective':{'type':'score','column':'n'}}" };

        Assert.Equal(["n"], sample.Rows().Fields.Select(field => field.Name));
        Assert.Equal(["v", "n"], byOther.Rows().Fields.Select(field => field.Name));
    }

    [Fact]
    public void Select_SentencesInLists_CountByTheirWordsIfChosenAndWarnIfNamed()
    {
        const string Chats = """
            {'messages':[{'role':'user','content':'one two three four five'},{'role':'bot','content':'one two'}]}
            {'messages':[{'role':'user','content':'a b c d e f\ng'},{'role':'bot','content':'h i j k l'}]}
            """;
        var chosen = Sample.Json(Chats, "chats.jsonl", Sample.Size(1));
        var named = Sample.Json(
            Chats,
            "chats.jsonl",
            "{'objective':{'type':'coverage','column':'messages'},'constraint':{'size':1}}"
        );

        Assert.Equal(14, chosen.Select().Value);
        Assert.Empty(chosen.Warnings);
        Assert.Equal(4, named.Select().Value);
        Assert.Contains("--lists", Assert.Single(named.Warnings));
    }

    [Fact]
    public void Select_NamesInListsOfObjects_CountAsLabels()
    {
        const string Films = """
            {'genres':[{'name':'Science Fiction'},{'name':'Film Noir'},{'name':'TV Movie'}]}
            {'genres':[{'name':'Science Fiction'},{'name':'Film Noir'}]}
            """;

        Assert.Equal(3, Sample.Json(Films, "films.jsonl", Sample.Size(1)).Select().Value);
    }

    private static Sample Table(string name, string format) =>
        new($"{name};n\n" + Sample.Lines(Rows, row => $"{format.Replace("{0}", $"{row % 10}")};{1 + (row % 4)}"));
}
