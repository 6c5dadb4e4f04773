using Understudy.Recipes;

namespace Understudy.Data.Tests.Binding;

public class RecipeResolverTests
{
    [Theory]
    [InlineData("code,Lat,Lng,n\nA1,10,20,1\nB2,11,21,2\n", "{}", "code facility-location Lat,Lng Geo False")]
    [InlineData("n,v,docId\n1,\"[1, 2]\",7\n2,[3 4],8\n", "{}", "docId facility-location v Cosine False")]
    [InlineData(
        "zip,a,b,g,note\n00501,1,2,1,\n00544,3,4,1,\n",
        "{'constraint':{'quotas':[{'column':'g'}]}}",
        "zip facility-location a,b Euclidean True"
    )]
    [InlineData("id,a,b\n1,1,2\n1,3,4\n", "{}", " facility-location a,b Euclidean True")]
    [InlineData(
        "stars,text\n1,it was not what I had hoped\n5,the best that I have had\n",
        "{}",
        " coverage text  False"
    )]
    [InlineData("id,v0,v1,v2\n1,1,2,3\n", "{'objective':{'type':'graph-cut'}}", " graph-cut v0..v2 Cosine False")]
    [InlineData(
        "lat,lon\n1,2\n",
        "{'objective':{'type':'facility-location','columns':['LAT ','lon']}}",
        " facility-location lat,lon Geo False"
    )]
    public void Resolve_WhatIsLeftOpen_IsChosenAndSaid(string text, string recipe, string expected)
    {
        var (resolved, choices) = new Sample(text, recipe: recipe).Load().Resolution;
        var objective = resolved.Objective!;
        var again = new Sample(text, recipe: resolved.ToJson()).Load().Resolution;
        var columns = objective.Column + string.Join(',', objective.Columns);

        Assert.Equal(
            expected,
            $"{resolved.Input.Id} {objective.Type.Name} {columns} {objective.Metric} {objective.Standardize}"
        );
        Assert.NotEmpty(choices);
        Assert.Equal(resolved.ToJson(), again.Recipe.ToJson());
        Assert.Empty(again.Choices);
    }

    [Theory]
    [InlineData("'a..c'", new[] { 1.0, 2, 3 })]
    [InlineData("'v*'", new[] { 4.0, 5, 6 })]
    [InlineData("'v1..v3'", new[] { 4.0, 6, 5 })]
    [InlineData("'c','A','c'", new[] { 3.0, 1 })]
    public void Resolve_NamesRangesAndPatterns_GiveTheirColumns(string columns, double[] expected) =>
        Assert.Equal(
            expected,
            new Sample(
                "a,b,c,v1,v3,v2\n1,2,3,4,5,6\n",
                recipe: $"{{'objective':{{'type':'log-det','columns':[{columns}]}}}}"
            ).Numbers()
        );

    [Theory]
    [InlineData("{'input':{'id':'nam'}}", "Did you mean 'name'")]
    [InlineData("{'objective':{'type':'log-det','columns':['lat','longitude']}}", "Did you mean 'latitude'")]
    [InlineData("{'objective':{'type':'log-det','columns':['emb_*']}}", "Unknown column 'emb_*'")]
    [InlineData("{'objective':{'type':'log-det','columns':['longitude..latitude']}}", "stands after")]
    [InlineData(
        "{'objective':{'type':'log-det','columns':['longitude','latitude'],'metric':'geo'}}",
        "latitude and then longitude"
    )]
    public void Resolve_WrongColumns_NamesTheCause(string recipe, string expected) =>
        Assert.Contains(expected, new Sample("name,latitude,longitude\na,1,2\n", recipe: recipe).Refusal().Message);

    [Fact]
    public void Resolve_OneFaultyCell_DoesNotDropItsColumn()
    {
        var sample = new Sample("a,b\n1,2\n3,x4\n5,6\n");

        Assert.Equal([1, 2, 5, 6], sample.Numbers());
        Assert.Contains("line 3, column 'b'", sample.Warnings[^1]);
        Assert.Contains(
            "line 3, column 'b'",
            (sample with { RecipeJson = "{'input':{'lenient':false}}" }).Refusal().Message
        );
    }

    [Fact]
    public void Load_ChosenIdThatRepeatsLate_FallsBackToRowNumbers()
    {
        var data = new Sample("id,x\n" + Sample.Lines(70_000, row => $"{row % 69_000},{row}")).Load();

        Assert.Equal(new InputSpec { Lenient = true }, data.Recipe.Input);
        Assert.Equal(70_000, data.Shards.Sum(shard => shard.Count));
    }
}
