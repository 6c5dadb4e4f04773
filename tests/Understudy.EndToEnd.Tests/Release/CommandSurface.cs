using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Release;

/// <summary>Finds the command's verbs, flags and JSON keys by running it.</summary>
internal static partial class CommandSurface
{
    public static async Task<List<string>> ReadAsync(string recipe, byte[] data)
    {
        var overview = await RunAsync("--help");
        List<string> found = [.. FlagsIn(overview).Select(flag => $"understudy {flag}")];
        foreach (var command in Command().Matches(overview.Split("Commands:")[1]).Select(match => match.Value))
        {
            found.Add($"understudy {command}");
            found.AddRange(FlagsIn(await RunAsync(command, "--help")).Select(flag => $"understudy {command} {flag}"));
        }

        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder.PathOf("recipe.json"), recipe);
        await File.WriteAllBytesAsync(folder.PathOf("rows.csv"), data);
        string[] input = [folder.PathOf("rows.csv"), "--recipe", folder.PathOf("recipe.json")];
        var summary = folder.PathOf("rows.summary");
        (string Name, string[] Arguments)[] runs =
        [
            ("summarize", ["summarize", .. input, "--out", summary]),
            ("select DATA", ["select", .. input]),
            ("select SUMMARY", ["select", summary]),
            ("inspect DATA", ["inspect", .. input]),
            ("inspect SUMMARY", ["inspect", summary]),
            ("erase", ["erase", summary, "absent"]),
            ("evaluate", ["evaluate", .. input, "--seeds", "1", "--algorithm", "centralized"]),
        ];
        foreach (var (name, arguments) in runs)
        {
            found.AddRange(
                JsonKeys.Of(JsonNode.Parse(await RunAsync([.. arguments, "--json"])), $"understudy {name} gives ")
            );
        }

        return found;
    }

    private static IEnumerable<string> FlagsIn(string help) =>
        Flags().Matches(help).SelectMany(line => line.Value.Split(", "));

    private static async Task<string> RunAsync(params string[] arguments)
    {
        await using var command = CommandProcess.Understudy(arguments);
        Assert.True(await command.ExitAsync() == 0, $"{arguments[0]}: {command.Log}");
        return command.Output;
    }

    [GeneratedRegex("(?<=^  )[a-z-]+", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"(?<=^  )-[\w?-]+(, -[\w?-]+)*", RegexOptions.Multiline)]
    private static partial Regex Flags();
}
