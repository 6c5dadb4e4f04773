using Understudy.Data.Formats;

namespace Understudy.Data.Tables;

/// <summary>Settles, by the file and the recipe, what stands above a table's rows, and says what was guessed.</summary>
/// <param name="Start">The index of the header's top row, or else of the first row of data.</param>
/// <param name="FirstRow">The index of the first row of data.</param>
/// <param name="Names">Null without a header.</param>
internal sealed record TableHead(int Start, int FirstRow, string[]? Names)
{
    public static TableHead Find(List<Record> sample, ReadContext context) =>
        OfLevels(sample, context) ?? OfOneRow(sample, context);

    /// <summary>They are found without the recipe's names, so that a saved recipe finds the same.</summary>
    private static TableHead? OfLevels(List<Record> sample, ReadContext context)
    {
        var start = context.Input.Skip is null ? TableStart.Find(sample, context.Input.Header, _ => false) : 0;
        if (context.Input.Header == false || HeaderLevels.Find(sample, start) is not { } levels)
        {
            return null;
        }

        var oneRowWillDo = !levels.IsExport && new HeaderStack(sample, start).Header > start;
        var names = levels.Names();
        var rows = sample[levels.Top..levels.End];

        // Only a name that no single row has shows that a strict recipe means the levels.
        var isMeant = context.IsLenient || context.NamesAnyOf(names.Except(rows.SelectMany(NamesIn)));
        if (oneRowWillDo || !isMeant)
        {
            return null;
        }

        var end = context.IsLenient ? new HeaderStack(sample, levels.End - 1).End : levels.End;
        context.Report.Header = true;
        WarnOfTitle(sample, levels.Top, context.Report);
        context.Report.Warn(
            $"Lines {rows[0].Line} to {sample[end - 1].Line} were taken for the header. "
                + "If only one is, set input.lenient to false (--lenient false)."
        );
        var named = rows.Select(NamesIn).Prepend(names).FirstOrDefault(context.NamesAnyOf);
        return new(levels.Top, end, [.. named ?? names]);
    }

    private static TableHead OfOneRow(List<Record> sample, ReadContext context)
    {
        var input = context.Input;
        var start = input.Skip is null
            ? TableStart.Find(sample, input.Header, row => context.NamesAnyOf(NamesIn(row)))
            : 0;
        var mayBeNote = context.IsLenient && input.Skip is null && !context.NamesAnyOf(NamesIn(sample[start]));
        start = mayBeNote ? NotesAbove.Skipped(sample, start) : start;
        var stack = HasHeader(sample, start, context) ? new HeaderStack(sample, start) : null;
        start = stack is not null && input.Skip is null ? HeaderIn(stack, sample, context) : start;
        WarnOfTitle(sample, start, context.Report);
        if (stack is null)
        {
            return new(start, start, null);
        }

        var firstRow = context.IsLenient ? stack.End : start + 1;
        if (firstRow > start + 1)
        {
            context.Report.Warn(
                $"What stands between the header and line {sample[firstRow].Line} was taken for units, and left out. "
                    + "If it has the names, set input.skip (--skip)."
            );
        }

        return new(start, firstRow, [.. NamesIn(sample[start])]);
    }

    private static void WarnOfTitle(List<Record> sample, int start, FileReport report)
    {
        if (start > 0)
        {
            report.Warn(
                $"What stands above line {sample[start].Line} was taken for a title. If it is data, "
                    + "set input.skip (--skip)."
            );
        }
    }

    private static int HeaderIn(HeaderStack stack, List<Record> sample, ReadContext context) =>
        stack
            .Indexes.Where(index => context.NamesAnyOf(NamesIn(sample[index])))
            .Append(context.IsLenient ? stack.Header : stack.Indexes.First())
            .First();

    private static bool HasHeader(List<Record> sample, int start, ReadContext context)
    {
        var report = context.Report;
        if (context.Input.Header is { } declared)
        {
            return (report.Header = declared).Value;
        }

        var head = sample[start];
        var verdict = TableStart.Judge(sample, start);
        var isNamed = context.NamesAnyOf(NamesIn(head));
        var expectsNone = context.NamesOnlyNumbers || (head.Count == 1 && context.Extension == "txt");
        var isHeader = isNamed || verdict >= HeaderVerdict.Numbered || (verdict != HeaderVerdict.Data && !expectsNone);
        var oddness = isHeader ? Oddness.None : OddFirstRow.Of(head, TableStart.Below(sample, start));
        var isOddHeader = oddness == Oddness.Plain && context.IsLenient && !context.NamesOnlyPlaces(head.Count);
        var isCloseCall = isHeader && verdict is HeaderVerdict.Plausible or HeaderVerdict.Numbered && !isNamed;
        if (isOddHeader || (isCloseCall && start == 0))
        {
            report.Warn(
                $"Line {head.Line} was taken for the header. If it is data, set input.header to false (--header false)."
            );
        }
        else if (oddness != Oddness.None)
        {
            report.Warn(
                $"Line {head.Line} was read as data, but is unlike the rows below it. "
                    + "Set input.header (--header) to true if it is the header, or else to false."
            );
        }

        return (report.Header = isHeader || isOddHeader).Value;
    }

    /// <summary>numpy writes its header as a comment.</summary>
    private static IEnumerable<string> NamesIn(Record header) =>
        Enumerable
            .Range(0, header.Count)
            .Select(header.Text)
            .Select(
                (name, column) => column == 0 && name is ['#', ' ', .. var rest] && !rest.Contains(' ') ? rest : name
            );
}
