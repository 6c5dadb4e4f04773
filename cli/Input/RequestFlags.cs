using System.CommandLine;
using System.Globalization;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Cli.Input;

/// <summary>The flags that say which rows may be picked and which must be.</summary>
internal sealed class RequestFlags
{
    private readonly Command command;
    private readonly IdFlags exclude = new("exclude", "to leave out");
    private readonly IdFlags keep = new("keep", "that must be picked");
    private readonly Option<string[]> where = new("--where")
    {
        HelpName = "CONDITION",
        Description = "Which rows may be picked: state=TX,OK or 'price<=60'. May be repeated.",
    };

    /// <param name="excludes">Whether the command can leave rows out.</param>
    public RequestFlags(Command command, bool excludes)
    {
        this.command = command;
        Option[] excluding = excludes ? [exclude.Listed, exclude.File] : [];
        Array.ForEach([.. excluding, keep.Listed, keep.File, where], command.Add);
    }

    /// <summary>The files that it reads, which no output may overwrite.</summary>
    public string[] Files(ParseResult given) =>
        [.. given.GetValue(exclude.File) ?? [], .. given.GetValue(keep.File) ?? []];

    public List<string> Excluded(ParseResult given) => Ids(exclude, given);

    public List<string> Kept(ParseResult given) => Ids(keep, given);

    public Filter[] Filters(ParseResult given) => Array.ConvertAll(given.GetValue(where) ?? [], FilterOf);

    /// <summary>A recipe with the kept ids and the filters beside its own.</summary>
    public Recipe AddedTo(Recipe recipe, ParseResult given)
    {
        var constraint = recipe.Constraint;
        var conditions = constraint.Where.Concat(Filters(given).Select(filter => filter.Condition));
        return recipe with
        {
            Constraint = constraint with
            {
                Keep = [.. constraint.Keep.Union(Kept(given))],
                Where =
                [
                    .. conditions.GroupBy(condition => condition.Column).Select(same => same.Aggregate(Condition.Both)),
                ],
            },
        };
    }

    private static Filter FilterOf(string text)
    {
        var at = text.IndexOf('=');
        var column = text[..Math.Max(0, at)];
        var value = text[(at + 1)..];
        if (
            column is [_, .., '<' or '>']
            && double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var end)
            && double.IsFinite(end)
        )
        {
            return Filter.Between(column[..^1].Trim(), column[^1] == '>' ? end : null, column[^1] == '<' ? end : null);
        }

        return column is [.., not ('<' or '>' or '!')]
            ? Filter.OneOf(column.Trim(), value.Split(','))
            : throw new InvalidInputException(
                $"--where takes COLUMN=A,B or COLUMN<=N or COLUMN>=N, not {Names.Quote(text)}."
            );
    }

    private List<string> Ids(IdFlags flags, ParseResult given)
    {
        var ids = new List<string>();
        foreach (var list in given.GetValue(flags.Listed) ?? [])
        {
            // After an empty shell variable, the next option would be taken for an id.
            if (command.Options.Any(option => option.Name == list))
            {
                throw new InvalidInputException($"{flags.Listed.Name} needs ids before {list}.");
            }

            ids.AddRange(list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        }

        ids.AddRange((given.GetValue(flags.File) ?? []).SelectMany(TextFiles.ReadIds));
        return ids;
    }

    private sealed class IdFlags(string name, string purpose)
    {
        public Option<string[]> Listed { get; } =
            new($"--{name}") { HelpName = "ID,…", Description = $"Ids {purpose}. May be repeated." };

        public Option<string[]> File { get; } =
            new($"--{name}-file") { HelpName = "FILE", Description = $"A file of ids {purpose}, one a line." };
    }
}
