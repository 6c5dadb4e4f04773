using Understudy.EndToEnd.Tests.Harness;
using Understudy.Storage;

namespace Understudy.EndToEnd.Tests.Service;

internal static class SummaryCheck
{
    /// <summary>What <c>understudy summarize</c> makes of the file.</summary>
    public static async Task<Summary> OfCommandAsync(string recipe, byte[] data, string file = "rows.csv")
    {
        using var folder = new TempFolder();
        var given = Recipe.Parse(recipe);
        var asInTheService = given with { Reserve = given.Reserve ?? ServiceLimits.ReserveRows };
        await File.WriteAllTextAsync(folder.PathOf("recipe.json"), asInTheService.ToJson());
        await File.WriteAllBytesAsync(folder.PathOf(file), data);
        await using var command = CommandProcess.Understudy([
            "summarize",
            folder.PathOf(file),
            "--recipe",
            folder.PathOf("recipe.json"),
            "--out",
            folder.PathOf("summary"),
        ]);
        Assert.True(await command.ExitAsync() == 0, command.Log);
        return Summary.FromBytes(await File.ReadAllBytesAsync(folder.PathOf("summary"))).WithoutReserve();
    }

    /// <summary>Byte for byte, but for the version, which names a build.</summary>
    public static void AssertSame(Summary expected, Summary actual)
    {
        Assert.Equal(expected.Ids, actual.Ids);
        Assert.Equal(expected.WithVersion("").ToBytes().ToArray(), actual.WithVersion("").ToBytes().ToArray());
    }
}
