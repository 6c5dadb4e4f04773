using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Understudy.Primitives;

namespace Understudy.Cli.Input;

/// <summary>Words a fault that flags brought into a recipe by those flags, and not by its place in the JSON.</summary>
internal static partial class FlagFaults
{
    /// <param name="problem">Goes on from the name of what is at fault.</param>
    public static string Message(string path, string problem, JsonObject recipe)
    {
        var subject = path.Split('.', '[', ']') switch
        {
            ["constraint", "quotas", _, _, "each", ..] => "--quota",
            ["constraint", "quotas", _, _, "min", ..] => "--min",
            ["constraint", "quotas", var quota, ..] => $"The quota on {Names.Quote(ColumnOf(quota, recipe))}",
            ["constraint"] => "The constraint",
            ["objective"] or ["objective", "terms", ..] => "The objective",
            ["objective", "type"] => "--objective",
            ["objective", "separator"] => "--split",
            ["constraint" or "objective" or "input", var key, ..] => $"--{key}",
            _ => $"--{path}",
        };

        problem = JsonText().Replace(problem, ", not '$1'");
        problem = JsonSetting().Replace(problem, "--$1 $2");
        return subject + (path == "objective" ? QuotedKey().Replace(problem, "--$2") : problem);
    }

    private static string ColumnOf(string quota, JsonObject recipe) =>
        recipe["constraint"]!["quotas"]![int.Parse(quota, provider: null)]!["column"]!.ToString();

    [GeneratedRegex(""", not '"(.*)"'""")]
    private static partial Regex JsonText();

    [GeneratedRegex("\"([a-z]+)\": \"([a-z]+)\"")]
    private static partial Regex JsonSetting();

    [GeneratedRegex("(the )?'(columns?|demand|within)'")]
    private static partial Regex QuotedKey();
}
