using System.Text.Json.Nodes;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Core.Tests.Recipes;

public class RecipeTests
{
    private const string Full = """
        {
          "input": { "format": "csv", "header": true, "id": "key", "separator": ";", "decimal": ",", "encoding": "gbk",
              "sheet": "S", "skip": 2 },
          "objective": { "type": "mix", "terms": [
            { "type": "log-det", "columns": ["a", "b"], "metric": "euclidean", "scale": "standard", "bandwidth": 0.5,
                "alpha": 3, "weight": 2 },
            { "type": "graph-cut", "columns": ["v0..v9"], "metric": "cosine-squared", "redundancy": 0.75, "weight": 1 },
            { "type": "mix", "weight": 0.25, "terms": [
              { "type": "coverage", "column": "täg", "separator": "|", "weight": 1 },
              { "type": "feature-based", "columns": ["w_*"], "curve": "log", "weight": 1 } ] } ] },
          "constraint": { "size": 7, "quotas": [{ "column": "state", "each": 2, "except": { "TX": 0 } }] },
          "deletions": 9, "algorithm": "streaming", "epsilon": 0.25, "rehearse": false, "reference": "all",
          "solver": "twin-greedy", "seed": 9007199254740993
        }
        """;

    [Theory]
    [InlineData(Full)]
    [InlineData(
        """{"constraint":{"slots":{"column":"g","separator":";","each":2}},"""
            + """ "deletions":0,"algorithm":"cascade","rehearse":true}"""
    )]
    [InlineData(
        """{"constraint":{"forest":{"from":"a","to":"b"}},"""
            + """ "deletions":1,"algorithm":"exchange","rehearse":true,"reference":9}"""
    )]
    public void ToJson_OfAParsedRecipe_KeepsEveryValue(string json) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(json), JsonNode.Parse(Recipe.Parse(json).ToJson())));

    [Fact]
    public void Parse_EmptyObject_GivesTheDefaults()
    {
        var recipe = Recipe.Parse("{}");

        Assert.Equal(
            (50, Algorithm.Centralized, true, 10),
            (recipe.Deletions, recipe.Algorithm, recipe.Rehearse, recipe.Constraint.MostPicks)
        );
        Assert.Null(recipe.Objective);
        Assert.Null(recipe.Seed);
    }

    [Fact]
    public void Parse_WrittenByHand_IsUnderstood()
    {
        var recipe = Recipe.Parse(
            "\uFEFF// mine\n"
                + """{ "objective": { "type": "log-det", "columns": 2 }, "deletions": 5.0, "seed": null, }"""
        );

        Assert.Equal(["2"], recipe.Objective!.Columns);
        Assert.Equal(5, recipe.Deletions);
    }

    [Theory]
    [InlineData("""{"deletion":1}""", "Did you mean 'deletions'")]
    [InlineData("""{"constraint":{"quota":[]}}""", "Did you mean 'quotas'")]
    [InlineData("""{"objective":{"type":"facility_location"}}""", "Did you mean 'facility-location'")]
    [InlineData("""{"objective":{"typ":"score"}}""", "Did you mean 'type'")]
    [InlineData("""{"objective":{"type":"log-det","metric":"euclidian"}}""", "Did you mean 'euclidean'")]
    [InlineData("""{"solver":"twin"}""", "Did you mean 'twin-greedy'")]
    [InlineData(
        """{"objective":{"type":"score","column":"a","metric":"geo"}}""",
        "objective.metric is no option of score"
    )]
    [InlineData("""{"objective":{"type":"coverage","weight":2}}""", "Unknown key 'weight'")]
    [InlineData("""{"objective":{"type":"log-det","metric":"cosine-squared"}}""", "euclidean or geo or cosine")]
    [InlineData("""{"objective":{"type":"feature-based","scale":"standard"}}""", "z-scores")]
    [InlineData("""{"objective":{"type":"score"}}""", "'column'")]
    [InlineData("""{"objective":{"type":"mix","terms":[]}}""", "at least one")]
    [InlineData(
        """{"objective":{"type":"mix","terms":[{"type":"coverage","weight":-1}]}}""",
        "objective.terms[0].weight must be"
    )]
    [InlineData("""{"objective":{"type":"graph-cut","redundancy":1},"algorithm":"exchange"}""", "monotone")]
    [InlineData("""{"constraint":{"quotas":[{"column":"a"}],"forest":{"from":"a","to":"b"}}}""", "not one matroid")]
    [InlineData("""{"constraint":{"quotas":[{"column":"a","except":{"TX":1,"tx ":2}}]}}""", "twice")]
    [InlineData("""{"constraint":{"size":0}}""", "constraint.size must be a whole number from 1 to 1,000,000")]
    [InlineData("""{"constraint":{"size":"10"}}""", "a share above 0% and up to 100%")]
    [InlineData("""{"constraint":{"size":"0%"}}""", "a share above 0% and up to 100%")]
    [InlineData("""{"constraint":{"size":"100.5%"}}""", "a share above 0% and up to 100%")]
    [InlineData("""{"constraint":{"size":2.5}}""", "whole number")]
    [InlineData("""{"deletions":100001}""", "from 0 to 100,000")]
    [InlineData("""{"deletions":1,"deletions":2}""", "'deletions' twice")]
    [InlineData("""{"epsilon":1}""", "below 1")]
    [InlineData("""{"epsilon":1e999}""", "epsilon must be")]
    [InlineData("""{"reference":"most"}""", "\"all\"")]
    [InlineData("""{"input":{"id":"\ud800"}}""", "Unicode")]
    [InlineData("[]", "must be an object")]
    [InlineData("{\n\"seed\": }", "line 2")]
    public void Parse_WrongRecipe_NamesTheCause(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Recipe.Parse(json)).Message);

    [Fact]
    public void Parse_PastALimit_IsRefused()
    {
        var nested = string.Concat(Enumerable.Repeat("""{"type":"mix","terms":[""", 5000));
        var terms = string.Join(',', Enumerable.Repeat("""{"type":"coverage"}""", ObjectiveSpec.MostTerms + 1));

        Assert.Contains(
            "depth",
            Assert.Throws<InvalidInputException>(() => Recipe.Parse("""{"objective":""" + nested)).Message
        );
        Assert.Contains(
            "terms",
            Assert
                .Throws<InvalidInputException>(() =>
                    Recipe.Parse($$$"""{"objective":{"type":"mix","terms":[{{{terms}}}]}}""")
                )
                .Message
        );
        Assert.Contains(
            "longer",
            Assert.Throws<InvalidInputException>(() => Recipe.Parse("{}".PadRight(RecipeJson.LongestText + 1))).Message
        );
    }

    [Fact]
    public void Parse_OfEachTypeOfObjective_FindsThatType() =>
        Assert.All(ObjectiveTypes.All, type => Assert.Same(type, new ObjectiveSpec(type.Name).Type));

    [Fact]
    public void Parse_MutatedRecipe_IsRefusedOrRoundTrips()
    {
        string[] pieces =
        [
            "null",
            "true",
            "-1",
            "0",
            "1e400",
            "2147483648",
            "\"\"",
            "[]",
            "{}",
            "[[1]]",
            "\"\\ud800\"",
            "\ud800",
            ",",
            "\"",
            "}",
            "\"mix\"",
        ];
        var (random, accepted) = (new SeededRandom(1, "recipes"), 0);
        var values = System.Text.RegularExpressions.Regex.Matches(Full, "\"[^\"]*\"|[0-9.]+|true|false");
        for (var trial = 0; trial < 4000; trial++)
        {
            var value = values[random.Next(values.Count)];
            var (start, length) =
                trial % 2 == 0 ? (value.Index, value.Length) : (random.Next(Full.Length - 8), random.Next(8));
            var piece = trial % 3 == 0 ? values[random.Next(values.Count)].Value : pieces[random.Next(pieces.Length)];
            string? json = null;
            var error = Record.Exception(() =>
                json = Recipe.Parse(Full.Remove(start, length).Insert(start, piece)).ToJson()
            );

            Assert.True(error is null or InvalidInputException, $"Trial {trial}: {error}");
            Assert.Equal(json, json is null ? null : Recipe.Parse(json).ToJson());
            accepted += json is null ? 0 : 1;
        }

        Assert.InRange(accepted, 100, 2000);
    }
}
