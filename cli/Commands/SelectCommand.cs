using System.CommandLine;
using Understudy.Cli.Input;
using Understudy.Cli.Output;
using Understudy.Data;
using Understudy.Data.Binding;
using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Selecting;

namespace Understudy.Cli.Commands;

/// <summary>Phase II from a summary, or the solver on all rows of a data file.</summary>
internal sealed class SelectCommand
{
    private readonly Command command = new("select", "Pick rows from a summary, or straight from data.");
    private readonly Argument<string[]> path = InputFile.Argument("FILE", "A summary or a data file.");
    private readonly Option<bool> json = JsonOutput.Flag();
    private readonly Option<bool> csv = new("--csv") { Description = "Print the picks as CSV." };
    private readonly Option<string> assign = new("--assign")
    {
        HelpName = "FILE",
        Description = "Write each row of the data with its nearest pick, as CSV.",
    };
    private readonly Option<bool> plan = new("--plan")
    {
        Description = "Tell on standard error which solver and bound are used.",
    };
    private readonly RequestFlags request;
    private readonly RecipeFlags flags;

    private SelectCommand()
    {
        command.Add(path);
        request = new(command, excludes: true);
        Array.ForEach<Option>([json, csv, assign, plan], command.Add);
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

        var excluded = request.Excluded(given);
        string?[] read = [.. InputFile.FilesAt(given.GetRequiredValue(path)), .. request.Files(given)];
        var assigned = given.GetValue(assign) is { } target
            ? new AtomicFile(target, [.. read, flags.File(given)])
            : null;
        var save = flags.Saver(given, [.. read, given.GetValue(assign)]);
        using var input = new InputFile(given.GetRequiredValue(path));
        var (answer, recipe) = input.IsSummary ? FromSummary(input, given, excluded) : FromData(input, given, excluded);
        Array.ForEach([.. answer.Warnings], Messages.Warning);
        save(recipe);
        assigned?.Write(stream => AnswerCsv.WriteAssigned(answer, recipe, stream));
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
            AnswerTable.Write(answer, recipe);
        }
    }

    private (Answer, Recipe) FromSummary(InputFile input, ParseResult given, List<string> excluded)
    {
        if (given.GetValue(assign) is not null)
        {
            throw new InvalidInputException("--assign needs the data: a summary does not hold every row.");
        }

        var asked = flags.ForSummary(given);
        var summary = input.ReadSummary(out _);
        var listed = new ListedValues([summary.Contents.Rows]);
        var options = new SelectOptions
        {
            Exclude = excluded,
            Keep = request.Kept(given),
            Where = [.. request.Filters(given).Select(filter => new Filter(listed.Rejoined(filter.Condition)))],
            Size = asked.ForRows(summary.Rows).Constraint.Size,
            Solver = asked.Solver,
            OnPlan = PlanPrinter(given),
        };
        return (summary.Select(options), summary.Recipe);
    }

    private (Answer, Recipe) FromData(InputFile input, ParseResult given, List<string> excluded)
    {
        var data = input.Data().Load(request.AddedTo(flags.Read(given), given), CancellationToken.None);
        if (
            given.GetValue(assign) is not null
            && data.Recipe.Objective!.Leaves().Count(leaf => leaf.Type == FacilityLocation.Type) != 1
        )
        {
            throw new InvalidInputException("--assign needs an objective with exactly one facility-location.");
        }

        var unknown = Request.KeysOf(excluded);
        Array.ForEach(data.Shards, shard => unknown.ExceptWith(shard.Keys));
        if (unknown.Count > 0)
        {
            Messages.Warning($"No usable row has {unknown.Count} of the excluded ids. Ids are compared exactly.");
        }

        Messages.Status("Selecting");
        var answer = data.Select(
            new()
            {
                Exclude = excluded,
                Progress = Messages.Selecting,
                OnPlan = PlanPrinter(given),
            },
            CancellationToken.None
        );
        return (answer, data.Recipe);
    }

    private Action<string>? PlanPrinter(ParseResult given) => given.GetValue(plan) ? Messages.Note : null;
}
