using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Understudy.Cli.Output;
using Understudy.Primitives;

namespace Understudy.Cli.Input;

/// <summary>Writes the flags for quotas and budgets into a recipe's <c>constraint</c>.</summary>
internal static partial class RuleFlags
{
    private const string MinUsage = "--min takes COLUMN=N or COLUMN=VALUE:N,…, such as state=1 or state=AK:2,HI:1";

    /// <summary>By the flag's name, what to do with its values.</summary>
    public static IReadOnlyDictionary<string, Action<JsonObject, string[]>> Writers { get; } =
        new Dictionary<string, Action<JsonObject, string[]>>
        {
            ["quota"] = WriteQuotas,
            ["min"] = WriteMinimums,
            ["proportional"] = WriteProportions,
            ["budget"] = WriteBudget,
        };

    private static void WriteQuotas(JsonObject constraint, string[] values)
    {
        foreach (var rule in (string[])["quotas", "slots", "forest"])
        {
            Replace(constraint, rule, "--quota", rule);
        }

        constraint["quotas"] = new JsonArray([
            .. values
                .Select(text => Split(text, '=', "--quota takes COLUMN=N, such as state=1"))
                .Select(quota => new JsonObject
                {
                    ["column"] = quota.Name,
                    ["each"] = RecipeFlags.Number(quota.Value),
                }),
        ]);
    }

    private static void WriteMinimums(JsonObject constraint, string[] values)
    {
        var byColumn = values.Select(text => Split(text, '=', MinUsage)).GroupBy(min => Hashing.Fold(min.Name));
        foreach (var minimums in byColumn)
        {
            var column = minimums.First().Name;
            var quota = QuotaOn(constraint, column);
            Replace(quota, "min", "--min", $"minimums of {Names.Quote(column)}");

            var byKind = minimums.ToLookup(min => min.Value.Contains(':'), min => min.Value);
            var ofAll = byKind.Contains(false) ? Greatest(byKind[false]) : null;
            var ofSome = byKind.Contains(true) ? ByGroup(byKind[true]) : null;
            quota["min"] = ofSome ?? ofAll;

            // One quota has a minimum for every group or minimums by name, so the two kinds take two.
            if (ofSome is not null && ofAll is not null)
            {
                constraint["quotas"]!.AsArray().Add(new JsonObject { ["column"] = column, ["min"] = ofAll });
            }
        }
    }

    private static JsonObject ByGroup(IEnumerable<string> lists) =>
        new(
            lists
                .SelectMany(list => AfterCount().Split(list))
                .Select(text => Split(text, ':', MinUsage))
                .GroupBy(group => Hashing.Fold(group.Name))
                .Select(same => KeyValuePair.Create(same.First().Name, Greatest(same.Select(group => group.Value))))
        );

    /// <summary>What is no count goes first, to be refused.</summary>
    private static JsonNode? Greatest(IEnumerable<string> counts) =>
        RecipeFlags.Number(counts.MaxBy(text => uint.TryParse(text, out var count) ? count : long.MaxValue)!);

    private static void WriteProportions(JsonObject constraint, string[] values)
    {
        foreach (var column in values.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)))
        {
            QuotaOn(constraint, column)["proportional"] = true;
        }
    }

    private static void WriteBudget(JsonObject constraint, string[] values)
    {
        var (column, total) = values is [var only]
            ? Split(only, '=', "--budget takes COLUMN=TOTAL, such as price=900")
            : throw new InvalidInputException("There can be only one --budget.");
        Replace(constraint, "budget", "--budget", "budget");
        constraint["budget"] = new JsonObject { ["column"] = column, ["total"] = RecipeFlags.Number(total) };
    }

    private static void Replace(JsonObject owner, string key, string flag, string rule)
    {
        if (owner.Remove(key))
        {
            Messages.Warning($"{flag} replaces the recipe's {rule}, which the picks may now break.");
        }
    }

    /// <summary>The quota that the column has, or a new one.</summary>
    private static JsonObject QuotaOn(JsonObject constraint, string column)
    {
        var quotas = (constraint["quotas"] ??= new JsonArray()).AsArray();
        var quota = quotas.FirstOrDefault(known => Hashing.Fold((string)known!["column"]!) == Hashing.Fold(column));
        if (quota is null)
        {
            quota = new JsonObject { ["column"] = column };
            quotas.Add(quota);
        }

        return quota.AsObject();
    }

    private static (string Name, string Value) Split(string text, char mark, string usage) =>
        text.LastIndexOf(mark) is > 0 and var at
            ? (text[..at], text[(at + 1)..])
            : throw new InvalidInputException($"{usage}, not {Names.Quote(text)}.");

    /// <summary>Any other comma is part of a value.</summary>
    [GeneratedRegex(@"(?<=:\s*[0-9]+\s*),")]
    private static partial Regex AfterCount();
}
