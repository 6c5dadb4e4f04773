using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Understudy.Cli.Output;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Cli.Input;

/// <summary>
/// <c>--recipe</c> and the flags that win over it. Flags are written into the recipe's JSON, so that one parser checks
/// both.
/// </summary>
internal sealed class RecipeFlags
{
    private readonly Option<string> file = new("--recipe")
    {
        HelpName = "FILE",
        Description = "A recipe in JSON. Flags win over it.",
    };
    private readonly Option<string> saveTo = new("--save-recipe")
    {
        HelpName = "FILE",
        Description = "Save the recipe that was used, with all that was chosen.",
    };

    private readonly Flag[] flags =
    [
        new("constraint", "size", "N|P%", Number, "The most rows to pick, or their share. [default: 10]"),
        new("constraint", "quota", "COLUMN=N", null, "At most N picks for each value of a column. May be repeated."),
        new("constraint", "min", "COLUMN=N", null, "At least N picks for each value, or for some: state=AK:2,HI:1."),
        new("constraint", "proportional", "COLUMN,…", null, "Each value gets its share of the picks."),
        new("constraint", "budget", "COLUMN=TOTAL", null, "The picks' costs add up to at most TOTAL."),
        new("", "deletions", "N", Number, "The deletions that the summary must survive. [default: 50]"),
        new(
            "objective",
            "objective",
            "TYPE",
            null,
            $"One of {Names.List([.. ObjectiveTypes.Names.Except([Mix.Type.Name])])}."
        ),
        new("objective", "columns", "A,B..C,D*", List, "The objective's columns of numbers, or its column of vectors."),
        new("objective", "column", "COLUMN", Text, "The column of coverage or score."),
        new("objective", "split", "TEXT", Separator, "What stands between the labels of coverage; also 'space'.")
        {
            Key = "separator",
        },
        new("objective", "metric", "METRIC", Text, $"One of {Names.List(Names.All<Metric>())}."),
        new("objective", "demand", "COLUMN", Text, "A column of weights: how much each row needs serving."),
        new("objective", "within", "RADIUS", Number, "Cover the most demand within this distance of a pick."),
        new("objective", "baseline", "NAME", Text, "What distances are measured against: rms or mean. [default: rms]"),
        new("objective", "scale", "SCALE", Text, "standard turns each column into z-scores; none does not."),
        new("", "algorithm", "NAME", Text, "centralized, streaming, exchange or cascade. [default: centralized]"),
        new("", "solver", "NAME", Text, "greedy, twin-greedy, continuous-greedy, measured-greedy or aided-greedy."),
        new("", "epsilon", "E", Number, "Between 0 and 1: smaller gives a stronger guarantee and a larger summary."),
        new("", "rehearse", "true|false", Switch, "Add the rows that replace likely picks. [default: true]"),
        new(
            "",
            "polish",
            "true|false|N",
            SwitchOrNumber,
            "Improve the picks by swaps. [default: true, unless --solver]"
        ),
        new("", "reserve", "N", Number, "Rows kept beyond the summary, for requests that it cannot serve."),
        new("", "reference", "N|all", Number, "The rows that stand for the data."),
        new("", "seed", "N", Number, "Fixes every random choice."),
        new("input", "id", "COLUMN", Text, "The column of ids."),
        new("input", "format", "FORMAT", Text, $"One of {string.Join(", ", InputSpec.Formats)}."),
        new("input", "header", "true|false", Switch, "Whether the first row names the columns."),
        new("input", "separator", "CHARACTER", Text, "What stands between cells; also 'tab' or 'space'."),
        new("input", "decimal", ".|,", Text, "The decimal mark."),
        new("input", "encoding", "NAME", Text, "The text's encoding, such as windows-1251."),
        new("input", "sheet", "NAME", Text, "The sheet of a workbook, or the array of an .npz file."),
        new("input", "skip", "N", Number, "The lines above the table."),
        new("input", "end", "N", Number, "The table's last line."),
        new("input", "missing", "MARK,…", List, "What else marks a gap among numbers, such as -999."),
        new(
            "input",
            "lenient",
            "true|false",
            Switch,
            "Leave out units, notes and unusable cells. [default: true, unless columns are named]"
        ),
        new("input", "case", "fold|keep", Text, "Whether coverage tells s from S. [default: fold]"),
        new("input", "unspaced", "runs|pairs", Text, "What coverage counts in Chinese, Japanese and Thai text."),
        new("input", "lists", "labels|words", Text, "What coverage counts in a cell that is a list."),
    ];

    /// <param name="without">Keys whose flags the command has no use for, or defines itself.</param>
    public RecipeFlags(Command command, params string[] without)
    {
        flags = Array.FindAll(flags, flag => Array.IndexOf(without, flag.Name) < 0);
        command.Add(file);
        command.Add(saveTo);
        foreach (var flag in flags)
        {
            command.Add(flag.Option);
        }
    }

    public string? File(ParseResult given) => given.GetValue(file);

    /// <summary>A summary has its recipe: only the solver and a smaller size can still be chosen.</summary>
    public Recipe ForSummary(ParseResult given)
    {
        var used = Array.FindAll(flags, flag => given.GetResult(flag.Option) is not null);
        var refused = Array.Find(used, flag => flag.Key is not ("solver" or "size"))?.Option
            ?? (Option?)given.GetResult(file)?.Option;
        return refused is null ? Read(given) : throw Fixed(refused);
    }

    public Recipe Read(ParseResult given)
    {
        var recipe = File(given) is { } path ? Recipe.Parse(TextFiles.ReadRecipe(path)) : new();
        var used = Array.FindAll(flags, flag => given.GetResult(flag.Option) is not null);
        return used.Length == 0 ? recipe : Override(recipe, used, given);
    }

    /// <summary>Checks the place for <c>--save-recipe</c> now, and gives what saves there later.</summary>
    public Action<Recipe> Saver(ParseResult given, params string?[] others)
    {
        var target = given.GetValue(saveTo) is { } path ? new AtomicFile(path, others) : null;
        return recipe => target?.Write(System.Text.Encoding.UTF8.GetBytes(recipe.ToJson() + "\n"));
    }

    private static Recipe Override(Recipe recipe, Flag[] used, ParseResult given)
    {
        var json = JsonNode.Parse(recipe.ToJson())!.AsObject();
        foreach (var flag in used)
        {
            var section = flag.Section == "" ? json : (json[flag.Section] ??= new JsonObject()).AsObject();
            var values = flag.Values(given);
            if (RuleFlags.Writers.TryGetValue(flag.Key, out var write))
            {
                write(section, values);
            }
            else if (flag.Key is "columns" or "missing")
            {
                section[flag.Key] = flag.ToJson!(string.Join(',', values));
            }
            else if (flag.Key == "objective")
            {
                ChangeType(section, flag.Last(given));
            }
            else
            {
                section[flag.Key] = flag.ToJson!(flag.Last(given));
            }
        }

        if (json["objective"] is JsonObject objective)
        {
            var countsLabels = objective["column"] is not null || objective["separator"] is not null;
            objective["type"] ??= countsLabels ? Coverage.Type.Name : FacilityLocation.Type.Name;
        }

        try
        {
            return Recipe.Parse(json.ToJsonString());
        }
        catch (InvalidInputException error) when (error.InRecipe is var (path, problem))
        {
            // The recipe by itself was sound.
            throw new InvalidInputException(FlagFaults.Message(path, problem, json), inner: error);
        }
    }

    /// <summary>Of the recipe's objective, the options stay that the new type has too.</summary>
    private static void ChangeType(JsonObject objective, string type)
    {
        var known = ObjectiveTypes.Find(type);
        var keepsMetric = known?.Metrics.Select(Names.Of).Contains((string?)objective["metric"]) == true;
        bool Stays(string key) => known?.Takes(key) == true && (key != "metric" || keepsMetric);

        foreach (var key in objective.Select(option => option.Key).Where(key => !Stays(key)).ToList())
        {
            objective.Remove(key);
        }

        objective["type"] = type;
    }

    private static JsonNode Text(string text) => JsonValue.Create(text);

    private static JsonNode Separator(string text) =>
        text switch
        {
            "space" => " ",
            "tab" => "\t",
            _ => text,
        };

    private static JsonArray List(string text) =>
        new(Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), Text));

    private static JsonNode Switch(string text) =>
        bool.TryParse(text, out var flag) ? JsonValue.Create(flag) : Text(text);

    private static JsonNode SwitchOrNumber(string text) => bool.TryParse(text, out _) ? Switch(text) : Number(text);

    public static JsonNode Number(string text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out var whole) ? whole
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
        : Text(text);

    private static InvalidInputException Fixed(Option option) =>
        new(
            $"{option.Name} does not apply to a summary, whose recipe is fixed. Give it to 'summarize', "
                + $"or use the data."
        );

    private sealed record Flag(
        string Section,
        string Name,
        string Value,
        Func<string, JsonNode>? ToJson,
        string Description
    )
    {
        /// <summary>In the recipe's section.</summary>
        public string Key { get; init; } = Name;

        public Option<string[]> Option { get; } =
            new($"--{Name}")
            {
                HelpName = Value,
                Description = Description,
                Arity = ArgumentArity.OneOrMore,
            };

        public string[] Values(ParseResult given) => given.GetValue(Option)!;

        /// <summary>For a flag whose values cannot add up.</summary>
        public string Last(ParseResult given)
        {
            if (Values(given).Distinct().Count() > 1)
            {
                Messages.Warning($"{Option.Name} takes one value, so only {Names.Quote(Values(given)[^1])} counts.");
            }

            return Values(given)[^1];
        }
    }
}
