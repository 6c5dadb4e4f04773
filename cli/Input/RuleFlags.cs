using System.Text.Json.Nodes;
using Understudy.Primitives;

namespace Understudy.Cli.Input;

/// <summary>Writes the flags for quotas and budgets into a recipe's <c>constraint</c>.</summary>
internal static class RuleFlags
{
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
        constraint["slots"] = null;
        constraint["forest"] = null;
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
        const string Usage = "--min takes COLUMN=N or COLUMN=VALUE:N,…, such as state=1 or state=AK:2,HI:1";
        var named = new Dictionary<JsonObject, JsonObject>();
        foreach (var (column, minimums) in values.Select(text => Split(text, '=', Usage)))
        {
            var quota = QuotaOn(constraint, column);
            if (!minimums.Contains(':', StringComparison.Ordinal))
            {
                quota["min"] = RecipeFlags.Number(minimums);
                continue;
            }

            named.TryAdd(quota, []);
            foreach (var (group, count) in minimums.Split(',').Select(text => Split(text, ':', Usage)))
            {
                named[quota][group] = RecipeFlags.Number(count);
            }

            quota["min"] = named[quota].DeepClone();
        }
    }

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
        constraint["budget"] = new JsonObject { ["column"] = column, ["total"] = RecipeFlags.Number(total) };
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
}
