using System.CommandLine;
using Understudy.Cli.Input;
using Understudy.Cli.Output;
using Understudy.Data;

namespace Understudy.Cli.Commands;

/// <summary>Shows what a summary holds, or how a data file is read.</summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var path = InputFile.Argument("FILE", "A summary or a data file.");
        var json = JsonOutput.Flag();
        var command = new Command("inspect", "Show what a summary holds, or how a data file is read.") { path, json };
        var flags = new RecipeFlags(command);
        command.SetAction(given =>
        {
            var save = flags.Saver(given, InputFile.FilesAt(given.GetRequiredValue(path)));
            using var input = new InputFile(given.GetRequiredValue(path));
            if (input.IsSummary)
            {
                flags.ForSummary(given);
                save(Show(input.ReadSummary(out var bytes), bytes, given.GetValue(json)));
            }
            else if (
                Show(Inspection.Of(input.Parts, flags.Read(given), Messages.Reading), given.GetValue(json)) is { } used
            )
            {
                save(used);
            }
        });
        return command;
    }

    private static Recipe Show(Summary summary, long bytes, bool asJson)
    {
        if (asJson)
        {
            JsonOutput.Write(json => SummaryFacts.WriteProperties(json, summary, bytes));
        }
        else
        {
            SummaryFacts.Show(summary, bytes);
        }

        return summary.Recipe;
    }

    private static Recipe? Show(Inspection inspection, bool asJson)
    {
        Array.ForEach(inspection.Warnings, Messages.Warning);
        if (asJson)
        {
            JsonOutput.Write(json => DataFacts.WriteProperties(json, inspection));
        }
        else
        {
            DataFacts.Show(inspection);
        }

        return inspection.Resolution?.Recipe;
    }
}
