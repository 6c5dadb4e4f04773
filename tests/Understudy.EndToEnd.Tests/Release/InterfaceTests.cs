using Understudy.EndToEnd.Tests.Harness;
using Understudy.EndToEnd.Tests.Service;

namespace Understudy.EndToEnd.Tests.Release;

/// <summary>
/// A later version may add commands, flags, routes and keys, but never lose one. A release's list is written once, from
/// that release's own build, and never changed.
/// </summary>
[Collection(nameof(SharedHost))]
public sealed class InterfaceTests(SharedHost host)
{
    private static readonly string Fixtures = Repository.PathOf("tests/Understudy.EndToEnd.Tests/Fixtures");

    [Fact]
    public async Task Interface_OfEveryRelease_IsStillThere()
    {
        string[] released = [.. Directory.GetFiles(Fixtures, "interface-*.txt").SelectMany(File.ReadLines)];

        string[] lost = [.. released.Except(await ReadInterfaceAsync())];

        Assert.NotEmpty(released);
        Assert.True(lost.Length == 0, $"Lost:\n{string.Join('\n', lost)}");
    }

    /// <summary>Run this once for each release, with UNDERSTUDY_UNDER_TEST naming its understudy.dll.</summary>
    [Fact(Explicit = true)]
    public async Task WriteList_OfARelease_RefusesToReplaceOne()
    {
        await using var command = CommandProcess.Understudy(["--version"]);
        await command.ExitAsync();
        var list = Path.Combine(Fixtures, $"interface-{command.Output.Trim().Split('+')[0]}.txt");
        Assert.False(File.Exists(list));

        await File.WriteAllLinesAsync(list, (await ReadInterfaceAsync()).Distinct().Order(StringComparer.Ordinal));
    }

    private async Task<string[]> ReadInterfaceAsync()
    {
        var recipe = Sample.Recipe("""{ "deletions": 3 }""");
        var data = Sample.Csv(Sample.Rows(40));
        var surfaces = await Task.WhenAll(
            CommandSurface.ReadAsync(recipe, data),
            new HttpSurface(host.NewDataSet()).ReadAsync(recipe, data)
        );
        return [.. surfaces.SelectMany(lines => lines)];
    }
}
