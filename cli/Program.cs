using System.CommandLine;
using System.Globalization;
using Understudy.Cli.Commands;
using Understudy.Cli.Evaluation;
using Understudy.Cli.Hosting;
using Understudy.Cli.Output;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Cli;

internal static class Program
{
    private const int Failure = 1;
    private const int BadInput = 2;

    private const string OutOfMemory =
        "There is not enough memory. Fewer columns, picks, deletions and reference rows need less. "
        + "'summarize --algorithm streaming' does not hold all rows of a table, but still holds an edge list, "
        + "a sparse matrix, an Arrow batch or a Parquet row group whole.";

    private static int Main(string[] arguments)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            // Without response files, an id may start with @.
            var given = Root(arguments)
                .Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            return given.Errors.Count == 0
                ? given.Invoke(new() { EnableDefaultExceptionHandler = false })
                : Misused(given);
        }
        catch (Exception error)
        {
            var cause = error is AggregateException several ? several.Flatten().InnerExceptions[0] : error;
            Messages.Error(
                cause switch
                {
                    InvalidInputException or IOException or UnauthorizedAccessException => cause.Message,
                    OutOfMemoryException => OutOfMemory,
                    _ => cause.ToString(),
                }
            );
            return cause is InvalidInputException ? BadInput : Failure;
        }
    }

    private static RootCommand Root(string[] arguments)
    {
        var root = new RootCommand(
            "Picks the few rows that best stand for a data set, and picks again after deletions from a small summary."
        )
        {
            SelectCommand.Create(),
        };

        // Selecting from a summary takes so little that setting up the other commands would be a tenth of it.
        Command[] others = arguments is ["select", ..]
            ? []
            :
            [
                SummarizeCommand.Create(),
                EraseCommand.Create(),
                InspectCommand.Create(),
                EvaluateCommand.Create(),
                .. HostingCommands.All(),
            ];
        foreach (var command in others)
        {
            root.Add(command);
        }

        return root;
    }

    private static int Misused(ParseResult given)
    {
        var command = given.CommandResult.Command;
        Messages.Error(Misspelling(given, command) ?? given.Errors[0].Message);
        Messages.Note($"See 'understudy {(command is RootCommand ? "" : command.Name + " ")}--help'.");
        return BadInput;
    }

    private static string? Misspelling(ParseResult given, Command command)
    {
        if (command is RootCommand && given.UnmatchedTokens is [var word, ..])
        {
            return Names.Unknown("command", word, [.. command.Subcommands.Select(known => known.Name)]);
        }

        string[] options = [.. command.Options.Select(option => option.Name)];
        var typed = given.Tokens.Select(token => token.Value.Split('=')[0]).Where(text => text is ['-', '-', _, ..]);
        return typed.Except(options).FirstOrDefault() is { } unknown ? Names.Unknown("option", unknown, options) : null;
    }
}
