using System.CommandLine;
using Understudy.Cli.Input;
using Understudy.Cli.Output;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Cli.Evaluation;

/// <summary>The algorithms side by side on the user's own data, to choose d and ε by.</summary>
internal sealed class EvaluateCommand
{
    private const int MostSeeds = 1000;

    private readonly Command command = new(
        "evaluate",
        "Compare summaries with recomputing, under several kinds of deletion."
    );
    private readonly Argument<string[]> path = InputFile.Argument("DATA", "A data file.");
    private readonly Option<string[]> algorithms = new("--algorithm")
    {
        HelpName = "NAME,…",
        Description = "The algorithms to compare. [default: all]",
    };
    private readonly Option<int> seeds = new("--seeds")
    {
        HelpName = "N",
        Description = "Builds of each summary.",
        DefaultValueFactory = _ => 3,
    };
    private readonly Option<string> plot = new("--plot")
    {
        HelpName = "FILE",
        Description = "Draw value against deletions, as .png or .svg.",
    };
    private readonly Option<bool> json = JsonOutput.Flag();
    private readonly RecipeFlags flags;

    private EvaluateCommand()
    {
        command.Add(path);
        Array.ForEach<Option>([algorithms, seeds, plot, json], command.Add);
        flags = new(command, "algorithm", "rehearse");
        command.SetAction(Run);
    }

    public static Command Create() => new EvaluateCommand().command;

    private void Run(ParseResult given)
    {
        var from = given.GetRequiredValue(path);
        var picture = given.GetValue(plot);
        var count = given.GetValue(seeds);
        if (count is < 1 or > MostSeeds)
        {
            throw new InvalidInputException($"--seeds must be from 1 to {MostSeeds}, not {count}.");
        }

        var isVector = picture is not null && ReportPlot.IsVector(picture);
        var files = InputFile.FilesAt(from);
        var target = picture is null ? null : new AtomicFile(picture, [.. files, flags.File(given)]);
        var recipe = flags.Read(given);
        var save = flags.Saver(given, [.. files, picture]);
        var named = (given.GetValue(algorithms) ?? []).SelectMany(list =>
            list.Split(',', StringSplitOptions.TrimEntries)
        );
        Algorithm[] chosen = [.. named.Select(Names.Parse<Algorithm>)];

        using var input = new InputFile(from);
        var data = input.Data().Load(recipe, CancellationToken.None);
        if (!data.Recipe.Objective!.IsMonotone && chosen.Contains(Algorithm.Exchange))
        {
            throw new InvalidInputException("The algorithm 'exchange' needs a monotone objective.");
        }

        var report = SummaryComparison.Run(
            data.Shards,
            data.Recipe,
            [.. (chosen.Length > 0 ? chosen : Contenders.AlgorithmsFor(data.Shards, data.Recipe)).Distinct()],
            count,
            withCurve: picture is not null || given.GetValue(json),
            (name, done) => Messages.Status($"Evaluating: {100 * done:F0}% ({name})"),
            CancellationToken.None
        );
        save(data.Recipe);
        if (given.GetValue(json))
        {
            JsonOutput.Write(writer => ReportJson.WriteProperties(writer, report));
        }
        else
        {
            ReportTable.Write(report);
        }

        target?.Write(ReportPlot.Draw(report, input.Name, isVector));
    }
}
