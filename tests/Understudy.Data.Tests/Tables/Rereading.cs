namespace Understudy.Data.Tests.Tables;

internal static class Rereading
{
    /// <summary>The table as it is read without a recipe, which the recipe chosen for it must read again.</summary>
    public static string SteadyTable(this Sample sample)
    {
        var saved = new Sample(sample.Bytes, sample.Name, sample.RecipeJson).Load().Recipe.ToJson();
        var table = sample.Table();
        Assert.Equal(table, new Sample(sample.Bytes, sample.Name, saved).Table());
        return table;
    }

    /// <summary>A strict recipe.</summary>
    public static string Naming(params string[] columns) =>
        $"{{'objective':{{'type':'log-det','columns':['{string.Join("','", columns)}']}}}}";
}
