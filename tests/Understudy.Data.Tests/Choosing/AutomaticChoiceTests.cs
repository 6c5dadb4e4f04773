using System.Globalization;

namespace Understudy.Data.Tests.Choosing;

public class AutomaticChoiceTests
{
    private const int Rows = 40;

    [Theory]
    [InlineData("books.csv", ": euclidean of pages,rating", 40)]
    [InlineData("idlast.tsv", "5: euclidean of 1..4", 30)]
    [InlineData("en.csv", ": coverage of text", 36)]
    [InlineData("zh.csv", ": coverage of text", 48)]
    [InlineData("mixed.csv", ": euclidean of ph,depth,soil,cover,aspect", 27)]
    [InlineData("marks.csv", ": euclidean of a,b", 27)]
    [InlineData("pool.csv", "member_key: euclidean of region,schooling,age_band", 150)]
    [InlineData("t.xlsx", "Tree: euclidean of Age,Height,Kind", 10)]
    [InlineData("fp.csv", "name: tanimoto of fp", 40)]
    [InlineData("wells.geojson", "id: geo of geometry.latitude,geometry.longitude", 30)]
    public void Load_WithoutRecipe_ChoosesWhatDescribesTheRowsAndSavesIt(string name, string expected, int rows)
    {
        var sample = Sample.Fixture(name);
        var data = sample.Load();
        var again = DataSource
            .FromStream(new MemoryStream(sample.Bytes), name)
            .Load(Recipe.Parse(data.Recipe.ToJson()), default);

        Assert.Equal(expected, sample.Chosen());
        Assert.Equal(rows, data.Rows);
        Assert.Equal(data.Recipe, again.Recipe);
        Assert.Equal(data.Shards[0].Keys, again.Shards[0].Keys);
        Assert.Empty(again.Resolution.Choices);
    }

    [Theory]
    [InlineData("n", "running", "n: ")]
    [InlineData("n", "shuffled", "n: ")]
    [InlineData("n", "filtered", "n: ")]
    [InlineData("n", "minutes", "n: ")]
    [InlineData("", "shuffled", "1: ")]
    [InlineData("__index_level_0__", "scattered", "__index_level_0__: ")]
    [InlineData("Serial No.", "scattered", "Serial No.: ")]
    [InlineData("article", "barcodes", "article: ")]
    [InlineData("empno", "scattered", "empno: ")]
    [InlineData("Filialnummer", "scattered", "Filialnummer: ")]
    [InlineData("客户编号", "scattered", "客户编号: ")]
    [InlineData("", "names", "1: ")]
    [InlineData("clase", "few", ": ")]
    [InlineData("storenum", "one twice", ": ")]
    [InlineData("sales_order", "barcodes", "sales_order: ")]
    [InlineData("zip", "few", ": ")]
    [InlineData("userid", "few", ": ")]
    [InlineData("class", "few", ": ")]
    [InlineData("y", "few", ": ")]
    [InlineData("nanoseconds", "huge", ": ")]
    [InlineData("day", "dates", ": ")]
    public void Load_ColumnThatMeasuresNothing_IsNoFeatureAndIsNamed(string name, string kind, string id)
    {
        var sample = Table(name, row => Values(kind, row));

        Assert.Equal($"{id}euclidean of a,b", sample.Chosen());
        Assert.Contains(sample.Load().Resolution.Choices, choice => choice.Contains(name == "" ? "'1'" : name));
    }

    [Theory]
    [InlineData("rooms", "few")]
    [InlineData("population", "scattered")]
    [InlineData("price", "rounded")]
    [InlineData("index", "fractions")]
    [InlineData("acid", "few")]
    [InlineData("pay per annum", "scattered")]
    [InlineData("Revenue 2023", "barcodes")]
    public void Load_MeasureThatLooksLikeACode_IsAFeature(string name, string kind) =>
        Assert.Equal($": euclidean of {name},a,b", Table(name, row => Values(kind, row)).Chosen());

    [Fact]
    public void Load_ClassesLastWithoutHeader_AreNoFeature() =>
        Assert.Equal(
            ": euclidean of 1..3",
            new Sample(Sample.Lines(Rows, row => $"{row % 7}.5,{row % 11}.25,{row * row % 17},{row % 3}")).Chosen()
        );

    [Fact]
    public void Load_LongNumbersAmongShortOnesWithoutHeader_AreNoFeatureNorAreTwoClassesLast()
    {
        static string Row(int row) => $"{(row % 38 * 79_193) + 500_001},{row % 7},{row * row % 17},{2 + (row % 2 * 2)}";
        var twoOfThem = Sample.Lines(Rows, row => $"{(row * 104_729) + 700_003},{Row(row)}");

        Assert.Equal(": euclidean of 2,3", new Sample(Sample.Lines(Rows, Row)).Chosen());
        Assert.Contains("euclidean of 2..4", new Sample(twoOfThem).Chosen());
    }

    [Fact]
    public void Load_NamesFirstAndClassesLastWithoutHeader_AreNoFeatures() =>
        Assert.Equal(
            "1: euclidean of 2,3",
            new Sample(Sample.Lines(Rows, row => $"P{row},{row % 7}.5,{row % 11}.25,{"abc"[row % 3]}")).Chosen()
        );

    [Fact]
    public void Load_BoxesToTick_AreCategoriesButDetailsThatRowsGoWithoutAreNot()
    {
        static string Tick(bool isTicked, string text) => isTicked ? text : "";
        var boxes = Sample.Lines(Rows, row =>
            $"{row % 7},{Tick(row % 3 == 0, "Peas")},{Tick(row % 4 == 0, "1")},{Tick(row % 5 > 0, "x")}"
        );
        var details = Sample.Lines(Rows, row => $"{row % 7}{(row % 3 == 0 ? ",yes,kg,deny" : ",,,")}");

        Assert.Equal(": euclidean of age,a,b,c", new Sample("age,a,b,c\n" + boxes).Chosen());
        Assert.Equal(": euclidean of age", new Sample("age,a,b,c\n" + details).Chosen());
    }

    [Fact]
    public void Load_ShortPhrasesBesideARating_AreTheFeature() =>
        Assert.Equal(": coverage of 2", new Sample(Sample.Lines(Rows, row => $"{row % 3},very good no{row}")).Chosen());

    [Fact]
    public void Select_OnlyCategories_CoversEveryValue()
    {
        var picks = Sample.Fixture("cats.csv", Sample.Size(3)).Select().Items;

        Assert.Equal(9, picks.SelectMany(pick => pick.Fields).Distinct().Count());
    }

    [Fact]
    public void Select_MixedTable_WeighsAMismatchLikeAStandardizedNumber()
    {
        // The rows farthest apart have z-scores of ±1 and a mismatch: a squared distance of 4 + 2.
        var sample = new Sample(
            "n,kind\n" + Sample.Lines(12, row => $"{row % 2 * 50},{(row < 2 ? "rare" : "usual")}"),
            recipe: "{'objective':{'type':'log-det','columns':['kind','n'],'alpha':1,'bandwidth':2},"
                + "'constraint':{'size':2}}"
        );
        var similarity = Math.Exp(-6.0 / 4);

        Assert.Equal(Math.Log(4 - (similarity * similarity)), sample.Select().Value, 1e-5);
    }

    [Fact]
    public void Load_Categories_AreOnesAmongZerosAndKeepLoneValuesOutOfTheRecipe()
    {
        var sample = new Sample("ok,x\ntrue,1\nTRUE,2\nfalse,3\nfalse,5\n,4\nsecret,6\ntrue,9\nfalse,7\n");

        Assert.Equal([1, 1, 0, 0, 2, 1, 0, 0, 3, 0, 1, 0, 5, 0, 1, 0, 4, 0, 0, 1, 6, 0, 0, 1], sample.Numbers()[..24]);
        Assert.DoesNotContain("secret", sample.Load().Recipe.ToJson());
    }

    [Fact]
    public void Load_ManyValuesThatTheRecipeDoesNotList_Warns()
    {
        var sample = Sample.Fixture("mixed.csv", "{'input':{'categories':{'SOIL':['clay']}}}");
        sample.Load();

        Assert.Contains("'soil', 18 rows have a value", Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Load_GapsInAFifthOfAChosenColumn_AreFilledButNotInANamedOne()
    {
        var sample = Table("age", row => row % 5 == 0 ? "" : $"{20 + (row % 2 * 20)}");
        var named = sample with { RecipeJson = "{'objective':{'type':'log-det','columns':['age','a']}}" };

        Assert.Equal(Rows, sample.Load().Rows);
        Assert.Equal(30, sample.Numbers()[0]);
        Assert.Equal(Rows - 8, named.Load().Rows);
    }

    [Fact]
    public void Select_RowsOfMostlyFilledGaps_AreKeptButNotPicked()
    {
        var random = new Random(3);
        string Cell(int row, int column) => row % 3 == 0 && column > 0 ? "" : $"{random.Next(100, 999)}";
        var text =
            "a,b,c,d,e\n"
            + Sample.Lines(300, row => string.Join(',', Enumerable.Range(0, 5).Select(column => Cell(row, column))));
        int PicksWithGaps(string input) =>
            new Sample(text, recipe: $"{{'input':{input},'constraint':{{'size':4}}}}")
                .Select()
                .Items.Count(pick => pick.Fields["b"] == "");

        Assert.Equal(300, new Sample(text).Load().Rows);
        Assert.Equal(0, PicksWithGaps("{}"));
        Assert.NotEqual(0, PicksWithGaps("{'doubt':false}"));
    }

    [Theory]
    [InlineData("{'type':'facility-location','scale':'standard'}", true)]
    [InlineData("{'type':'facility-location'}", true)]
    [InlineData("{'type':'facility-location','scale':'standard','within':0.5}", null)]
    [InlineData("{'type':'log-det','scale':'standard'}", null)]
    public void Load_FilledGaps_AreDoubtedOnlyWhereThatKeepsThemFromBeingPicked(string objective, bool? doubts)
    {
        var sample = Table("age", row => row % 5 == 0 ? "" : $"{20 + (row % 9)}") with
        {
            RecipeJson = $"{{'objective':{objective}}}",
        };

        Assert.NotNull(sample.Load().Recipe.Input.Fill);
        Assert.Equal(doubts, sample.Load().Recipe.Input.Doubt);
    }

    [Fact]
    public void Load_CoordinatesInAnotherLanguage_AreChosenButChangeNoRecipeThatNamesThem()
    {
        var sample = new Sample("longitud,latitud\n" + Sample.Lines(Rows, row => $"{row % 7}.5,{row % 11}.25"));
        Sample Named(string keys) =>
            new(sample.Bytes, RecipeJson: $"{{'objective':{{'type':'facility-location',{keys}}}}}");
        var swapped = Named("'columns':['longitud','latitud'],'metric':'geo'");
        swapped.Load();

        Assert.Equal(": geo of latitud,longitud", sample.Chosen());
        Assert.Equal(": euclidean of latitud,longitud", Named("'columns':['latitud','longitud']").Chosen());
        Assert.Contains("reads latitude first", Assert.Single(swapped.Warnings));
    }

    [Theory]
    [InlineData("-999", 1, true)]
    [InlineData("-200", 2, true)]
    [InlineData("-200", 1, false)]
    [InlineData("-1", 2, false)]
    public void Load_NumberThatMayMarkAGap_WarnsWithoutQuotingIt(string value, int times, bool warns)
    {
        var sample = Table("heat", row => row < times ? value : $"{row % 20}.5");
        var declared = sample with { RecipeJson = $"{{'input':{{'missing':[{value}]}}}}" };
        sample.Load();

        Assert.Equal(warns, sample.Warnings.Exists(warning => warning.Contains("In heat, the lowest or highest")));
        Assert.DoesNotContain(sample.Warnings, warning => warning.Contains("200"));
        Assert.Equal(Rows - times, declared.Load().Rows);
    }

    [Fact]
    public void Load_FlagThatIsMostlyNines_Warns()
    {
        var sample = Table("fog", row => row % 8 == 0 ? "1" : "-9999");
        sample.Load();

        Assert.Contains("In fog, the lowest or highest", Assert.Single(sample.Warnings));
    }

    [Theory]
    [InlineData("\"[0.1 0.2 0.3 ... 0.{0}]\"", "could not be read as vectors")]
    [InlineData("0.5;0.25;0.75;0.{0}", "could not be read as vectors")]
    [InlineData("<{0}.50", "signs or units")]
    public void Load_LikelyMainColumnThatCannotBeRead_Warns(string format, string warning)
    {
        var sample = Table("main", row => format.Replace("{0}", $"{row}"));

        Assert.EndsWith("euclidean of a,b", sample.Chosen());
        Assert.Contains(warning, Assert.Single(sample.Warnings));
    }

    [Fact]
    public void Load_ObjectiveOfAmounts_PassesOverNegativeColumns() =>
        Assert.Equal(
            ": feature-based of a,b",
            (
                Table("change", row => $"{(row % 9) - 4}") with
                {
                    RecipeJson = "{'objective':{'type':'feature-based'}}",
                }
            ).Chosen()
        );

    [Fact]
    public void Load_LabelsBetweenBars_AreCoveredAsLabels()
    {
        string[] genres = ["Film Noir", "Drama", "Sci-Fi"];
        var sample = new Sample(
            "title,genres\n" + Sample.Lines(Rows, row => $"The film {row},{genres[row % 3]}|{genres[row % 2]}")
        );

        Assert.Equal(3, sample.Select().Value);
    }

    [Fact]
    public void Load_LabelsBesideALoneNumber_AreTheFeature() =>
        Assert.Equal(
            ": coverage of genres",
            new Sample(
                "year,genres\n" + Sample.Lines(Rows, row => $"{1990 + (row % 9)},g{row % 3}|h{row % 4}")
            ).Chosen()
        );

    [Fact]
    public void Load_MostlyEmptyListsBesideALoneNumber_AreNot() =>
        Assert.Equal(
            ": euclidean of price",
            Sample
                .Json(Sample.Lines(Rows, row => $"{{'price':{row % 9}.5,'tags':[{(row % 10 == 0 ? "'new'" : "")}]}}"))
                .Chosen()
        );

    [Fact]
    public void Select_OnlyALabel_SaysThatThePicksAreArbitrary()
    {
        var sample = new Sample("id,label\n" + Sample.Lines(Rows, row => $"r{row},{row % 2}"));
        sample.Select();

        Assert.Collection(
            sample.Warnings,
            warning => Assert.Contains("by column label may be arbitrary", warning),
            warning => Assert.Contains("8 of the 10 picks add nothing", warning)
        );
    }

    [Fact]
    public void Select_Fingerprints_PicksOneOfEachSeries()
    {
        var named =
            "{'objective':{'type':'facility-location','columns':'fp','metric':'cosine'},"
            + "'constraint':{'size':4},'solver':'greedy'}";
        var picks = Sample.Fixture("fp.csv", Sample.Size(4)).Select().Items;

        Assert.Equal(
            [0, 1, 2, 3],
            picks.Select(pick => int.Parse(pick.Id[3..], CultureInfo.InvariantCulture) / 10).Order()
        );
        Assert.Equal(37.81, Sample.Fixture("fp.csv", named).Select().Value, 0.005);
    }

    [Fact]
    public void Select_SquareWithZeroDiagonal_IsTakenAsDistancesAndSaid()
    {
        var sample = Sample.Fixture("dist.csv", Sample.Size(3));
        var rows = sample.Select().Items.Select(pick => pick.Fields).ToList();
        var total = Enumerable
            .Range(0, 40)
            .Sum(site => rows.Min(row => double.Parse(row[$"site{site}"], CultureInfo.InvariantCulture)));

        Assert.InRange(total, 66.63, 66.65);
        Assert.Contains(sample.Load().Resolution.Choices, choice => choice.Contains("as distances"));
    }

    [Theory]
    [InlineData("0,1,2\n1,0,3\n2,3,0\n", ": precomputed of 1..3")]
    [InlineData("-1e-16,1,2\n1,0,3\n2,3,0\n", ": precomputed of 1..3")]
    [InlineData("0,1,1\n1,0,1\n1,1,0\n", ": euclidean of 1..3")]
    [InlineData("0,1,-2\n1,0,3\n2,3,0\n", ": euclidean of 1..3")]
    [InlineData("0,1,2\n1,0,3\n2,3,0\n4,5,6\n", ": euclidean of 1..3")]
    public void Load_TableWithZeroDiagonal_IsDistancesOnlyIfItCanBe(string text, string expected)
    {
        var sample = new Sample(text);

        Assert.Equal(expected, sample.Chosen());
        Assert.Empty(sample.Warnings);
    }

    [Theory]
    [InlineData("w,-,1,2,3\nx,1,-,4,5\ny,2,4,-,6\nz,3,5,6,-\n")]
    [InlineData("w,0,,,\nx,1,0,,\ny,2,4,0,\nz,3,5,6,0\n")]
    [InlineData("w,,1,2,3\nx,,,4,5\ny,,,0,6\nz,,,,0\n")]
    public void Load_HalfATableOfDistances_IsCompletedAndSaid(string rows)
    {
        var sample = new Sample(",w,x,y,z\n" + rows);

        Assert.Equal([0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0], sample.Numbers());
        Assert.Contains("as in a table of distances", Assert.Single(sample.Warnings));
        Assert.Equal("1: precomputed of w,x,y,z", sample.Chosen());
    }

    [Theory]
    [InlineData("w,-,,,\nx,.1,-,,\ny,.2,.4,-,\nz,.3,.5,.6,-\n", "{}")]
    [InlineData("w,1,,,\nx,1,1,,\ny,2,4,1,\nz,3,5,6,1\n", "{}")]
    [InlineData("w,0,,1,1\nx,,0,1,1\ny,1,1,0,1\nz,1,1,1,0\n", "{}")]
    [InlineData("w,0,,,\nx,1,0,,\ny,2,4,0,\nz,3,5,6,0\n", "{'input':{'lenient':false}}")]
    public void Table_SquareWithOtherGapsOrReadStrictly_KeepsThem(string rows, string recipe) =>
        Assert.Contains(rows.Split('\n')[0].Replace(',', '|'), new Sample(",w,x,y,z\n" + rows, recipe: recipe).Table());

    private static Sample Table(string name, Func<int, string> cell) =>
        new($"{name},a,b\n" + Sample.Lines(Rows, row => $"{cell(row)},{row * 7 % 13}.5,{row * row % 31}"));

    private static string Values(string kind, int row) =>
        kind switch
        {
            "running" => $"{5001 + row}",
            "shuffled" => $"{row * 17 % Rows}",
            "minutes" => $"{1_700_000_000 + (60 * row)}",
            "filtered" => $"{row + (row / 3)}",
            "scattered" => $"{(row * 7919 % 10007) + 1}",
            "barcodes" => $"{4_006_381_333_931 + (row * 7919L * 7919 % 1_000_003)}",
            "rounded" => $"{(20 + (row * 7 % 61)) * 1_000_000}",
            "fractions" => $"{100 + row}.25",
            "one twice" => Values("scattered", Math.Max(1, row)),
            "names" => $"Mazda RX {row}",
            "huge" => $"1.{row}e18",
            "dates" => $"2024-01-0{1 + (row % 4)}",
            _ => $"{1 + (row % 4)}",
        };
}
