using System.CommandLine;
using System.CommandLine.Parsing;
using Understudy.Cli.Input;
using Understudy.Cli.Output;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Cli.Commands;

/// <summary>Rewrites a summary file without some rows.</summary>
internal static class EraseCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("SUMMARY") { Description = "The summary to rewrite." };
        var ids = new Argument<string[]>("ID")
        {
            Description = "The ids to erase. Put -- before any that starts with --.",
        };
        var idsFile = new Option<string>("--ids-file")
        {
            HelpName = "FILE",
            Description = "A file of ids to erase, one a line.",
        };
        var json = JsonOutput.Flag();
        var command = new Command("erase", "Remove rows from a summary file for good: id, columns, vector and links.")
        {
            path,
            ids,
            idsFile,
            json,
        };
        command.SetAction(given =>
        {
            // Any word is an id, so a misspelled option would be erased in silence.
            var words = given
                .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
                .Where(token => token.Type == TokenType.Argument);
            if (words.FirstOrDefault(word => word.Value.StartsWith("--", StringComparison.Ordinal)) is { } stray)
            {
                throw new InvalidInputException(Names.Unknown("option", stray.Value, [idsFile.Name, json.Name]));
            }

            var named = given.GetValue(ids) ?? [];
            var file = given.GetValue(idsFile);
            if (named.Length == 0 && file is null)
            {
                throw new InvalidInputException("Name the ids to erase, or give --ids-file.");
            }

            Run(
                given.GetRequiredValue(path),
                [.. named, .. file is null ? [] : TextFiles.ReadIds(file)],
                given.GetValue(json)
            );
        });
        return command;
    }

    private static void Run(string path, HashSet<string> ids, bool asJson)
    {
        var target = new AtomicFile(path);
        using var alone = target.Lock();
        var before = Read(path);
        var after = before.Erase(ids);
        var bytes = after.ToBytes();
        target.Write(bytes);
        if (MayKeepTheirColumns(after, ids))
        {
            Messages.Warning(
                "If the table has a column for each row, those of the erased rows are still in the summary. "
                    + "Summarize the data again without them."
            );
        }

        var kept = before.Ids.Count - after.Ids.Count;
        var reference = before.ReferenceRows - after.ReferenceRows;
        if (!asJson)
        {
            Screen.Line(
                $"Erased {ids.Count:N0} {(ids.Count == 1 ? "id" : "ids")} from {path}: "
                    + $"{kept:N0} among the rows that can be picked, {reference:N0} among the reference rows."
            );
            return;
        }

        JsonOutput.Write(json =>
        {
            json.WriteStartObject("erased");
            json.WriteNumber("ids", ids.Count);
            json.WriteNumber("rows", kept);
            json.WriteNumber("referenceRows", reference);
            json.WriteEndObject();
            json.WriteString("version", after.Version);
            json.WriteNumber("bytes", bytes.Length);
        });
    }

    /// <summary>Only a square that is read as labelled costs loses them.</summary>
    private static bool MayKeepTheirColumns(Summary summary, HashSet<string> ids)
    {
        var rows = summary.Contents.Rows;
        var isSquare = summary.Recipe.ColumnsOfRows.Count == 0 && rows.Widths.FirstOrDefault() == summary.Rows;
        var isNamed = summary.Recipe.Input.Id is not null && rows.Fields.Any(field => ids.Contains(field.Name));
        return isSquare || isNamed;
    }

    private static Summary Read(string path)
    {
        using var input = new InputFile(path);
        return input.ReadSummary(out _);
    }
}
