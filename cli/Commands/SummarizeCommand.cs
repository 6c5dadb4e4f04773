using System.CommandLine;
using Understudy.Cli.Input;
using Understudy.Cli.Output;

namespace Understudy.Cli.Commands;

/// <summary>Phase I, in process.</summary>
internal static class SummarizeCommand
{
    public static Command Create()
    {
        var path = InputFile.Argument("DATA", "A data file.");
        var output = new Option<string>("--out", "-o")
        {
            HelpName = "SUMMARY",
            Description = "Where to write the summary.",
            Required = true,
        };
        var json = JsonOutput.Flag();
        var command = new Command("summarize", "Make a small summary from which rows can be picked after deletions.")
        {
            path,
            output,
            json,
        };
        var request = new RequestFlags(command, excludes: false);
        var flags = new RecipeFlags(command);
        command.SetAction(given =>
        {
            var from = given.GetRequiredValue(path);
            var to = given.GetRequiredValue(output);
            var recipe = request.AddedTo(flags.Read(given), given);
            var files = InputFile.FilesAt(from);
            var target = new AtomicFile(to, [.. files, flags.File(given), .. request.Files(given)]);
            var save = flags.Saver(given, [.. files, to]);
            using var input = new InputFile(from);
            var summary = input.Data().Summarize(recipe, Messages.Progress);
            var bytes = summary.ToBytes();
            target.Write(bytes);
            save(summary.Recipe);
            if (given.GetValue(json))
            {
                JsonOutput.Write(writer => SummaryFacts.WriteProperties(writer, summary, bytes.Length));
            }
            else
            {
                Screen.Line(
                    $"Wrote {to}: {summary.Ids.Count:N0} of {summary.Rows:N0} rows in {bytes.Length:N0} bytes, "
                        + $"to pick up to {summary.Rank:N0} after {summary.Recipe.Deletions:N0} deletions."
                );
            }
        });
        return command;
    }
}
