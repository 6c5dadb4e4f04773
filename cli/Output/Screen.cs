using System.Text;
using Spectre.Console;

namespace Understudy.Cli.Output;

/// <summary>Tables and sentences on standard output. Nothing given to it is read as markup.</summary>
internal static class Screen
{
    private const int WidthOfFile = 160;

    private static readonly IAnsiConsole Output = Open();

    public static int Width => Output.Profile.Width;

    public static void Line(string text = "")
    {
        Messages.ClearStatus();
        Output.Profile.Out.Writer.WriteLine(SafeText.Of(text, keepLayout: true));
    }

    /// <param name="isNumber">Says of each column whether it is aligned to the right.</param>
    public static void Table(
        IReadOnlyList<string> headings,
        IEnumerable<IEnumerable<string>> rows,
        Func<int, bool> isNumber
    )
    {
        Messages.ClearStatus();
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach (var (column, heading) in headings.Index())
        {
            var text = new Text(SafeText.Of(heading), new Style(decoration: Decoration.Bold));
            table.AddColumn(new TableColumn(text) { Alignment = isNumber(column) ? Justify.Right : Justify.Left });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(SafeText.Of(cell))));
        }

        Output.Write(table);
    }

    /// <summary>Names and values, one a line. Those without a value are left out.</summary>
    public static void Facts(params (string Name, string? Value)[] facts)
    {
        var width = facts.Max(fact => fact.Name.Length) + 2;
        foreach (var (name, value) in facts.Where(fact => fact.Value is not null))
        {
            Line(name.PadRight(width) + SafeText.Of(value!));
        }
    }

    /// <summary>Six digits that matter, without an exponent for sizes that people meet.</summary>
    public static string Number(double value) => Math.Abs(value) is >= 1e5 and < 1e15 ? $"{value:N0}" : $"{value:G6}";

    private static IAnsiConsole Open()
    {
        if (!Console.IsOutputRedirected)
        {
            return AnsiConsole.Console;
        }

        var writer = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { AutoFlush = true };
        var console = AnsiConsole.Create(
            new()
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Out = new AnsiConsoleOutput(writer),
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = WidthOfFile;
        return console;
    }
}
