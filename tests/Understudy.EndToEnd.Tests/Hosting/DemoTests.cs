using System.Text.RegularExpressions;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Hosting;

public sealed class DemoTests
{
    [Fact]
    public async Task Demo_WithoutATerminal_ReplacesDeletedPicksAndLeavesNothingBehind()
    {
        using var temp = new TempFolder();
        await using var demo = CommandProcess.Understudy(["demo"], ("TMPDIR", temp.Path), ("TMP", temp.Path));

        Assert.True(await demo.ExitAsync() == 0, demo.Log);

        string[] Find(string pattern) =>
            [.. Regex.Matches(demo.Output, pattern).Select(match => match.Groups[1].Value)];
        var (picks, deleted) = (Find(@"\d+ [│|] (\w{3,4}) +[│|]"), Find(@"Deleted (\w+) "));
        Assert.Equal((20, 3), (picks.Length, deleted.Length));
        Assert.Equal(picks[0], deleted[0]);
        Assert.Empty(picks[10..].Intersect(deleted));
        Assert.Equal(["9", "9", "9"], Find(@"The other (\d+) stay"));
        Assert.Equal(2, Find(@"On average ([\d.]+) km from a pick; no selection can be under").Length);
        Assert.Contains("erased from storage", demo.Output);
        Assert.Empty(Directory.GetDirectories(temp.Path, "understudy-demo-*"));
    }
}
