using System.CommandLine;
using Understudy.Cli.Input;
using Understudy.Cli.Output;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Cli.Commands;

/// <summary>Phase II from a summary, or the solver on all rows of a data file.</summary>
internal sealed class SelectCommand
{
    private readonly Command command = new("select", "Pick rows from a summary, or straight from data.");
    private readonly Argument<string> path = InputFile.Argument("FILE", "A summary or a data file.");
    private readonly Option<string[]> exclude = new("--exclude")
    {
        HelpName = "ID,…",
        Description = "Ids to leave out. May be repeated.",
    };
    private readonly Option<string[]> excludeFile = new("--exclude-file")
    {
        HelpName = "FILE",
        Description = "A file of ids to leave out, one a line.",
    };
    private readonly Option<bool> json = JsonOutput.Flag();
    private readonly Option<bool> csv = new("--csv") { Description = "Print the picks as CSV." };
    private readonly RecipeFlags flags;

    private SelectCommand()
    {
        command.Add(path);
        Array.ForEach<Option>([exclude, excludeFile, json, csv], command.Add);
        flags = new(command);
        command.SetAction(Run);
    }

    public static Command Create() => new SelectCommand().command;

    private void Run(ParseResult given)
    {
        if (given.GetValue(json) && given.GetValue(csv))
        {
            throw new InvalidInputException("Give --json or --csv, not both.");
        }

        var excluded = Excluded(given);
        var save = flags.Saver(given, [given.GetValue(path), .. given.GetValue(excludeFile) ?? []]);
        using var input = new InputFile(given.GetRequiredValue(path));
        var (answer, recipe) = input.IsSummary ? FromSummary(input, given, excluded) : FromData(input, given, excluded);
        save(recipe);
        if (given.GetValue(json))
        {
            JsonOutput.Write(answer.WriteProperties);
        }
        else if (given.GetValue(csv))
        {
            AnswerCsv.Write(answer);
        }
        else
        {
            AnswerTable.Write(answer, recipe.Input.Id);
        }
    }

    private List<string> Excluded(ParseResult given)
    {
        var ids = new List<string>();
        foreach (var list in given.GetValue(exclude) ?? [])
        {
            // After an empty shell variable, the next option would be taken for an id.
            if (command.Options.Any(option => option.Name == list))
            {
                throw new InvalidInputException($"--exclude needs ids before {list}.");
            }

            ids.AddRange(list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        }

        foreach (var file in given.GetValue(excludeFile) ?? [])
        {
            ids.AddRange(TextFiles.ReadIds(file));
        }

        return ids;
    }

    private (Answer, Recipe) FromSummary(InputFile input, ParseResult given, List<string> excluded)
    {
        var solver = flags.ForSummary(given);
        var summary = input.ReadSummary(out _);
        return (summary.Select(excluded, solver), summary.Recipe);
    }

    private (Answer, Recipe) FromData(InputFile input, ParseResult given, List<string> excluded)
    {
        var data = input.Data().Load(flags.Read(given), CancellationToken.None);
        var unknown = excluded.Select(id => Hashing.Key(id)).ToHashSet();
        Array.ForEach(data.Shards, shard => unknown.ExceptWith(shard.Keys));
        if (unknown.Count > 0)
        {
            Messages.Warning($"No usable row has {unknown.Count} of the excluded ids. Ids are compared exactly.");
        }

        Messages.Status("Selecting");
        return (data.Select(excluded, CancellationToken.None), data.Recipe);
    }
}
