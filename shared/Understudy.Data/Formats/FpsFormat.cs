using Understudy.Data.Numbers;
using Understudy.Data.Tables;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>Chemical fingerprints in FPS: below lines that start with #, each in hex, a tab, and its id.</summary>
internal static class FpsFormat
{
    private static readonly string[] Columns = ["fingerprint", "id"];

    public static bool Detect(string sample, ReadContext context) =>
        (sample.StartsWith("#FPS1", StringComparison.Ordinal) || context.Extension == "fps")
        && context.Input is { Skip: null, Separator: null, Header: null }
        && context.NamedColumns.All(Columns.Contains);

    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context) =>
        RowBatch.Of(Records(text, context), () => Columns, context.LaterBlockBytes);

    private static IEnumerable<Record> Records(TextSource text, ReadContext context)
    {
        var record = new Record();
        var lines = TableReader.Within(DelimitedRecords.Read(text, new('\t', Quotes: false)), context.Input);
        foreach (var line in lines.Where(line => !DialectDetector.IsComment(line)))
        {
            if (!BitText.IsHex(line[0], shortest: 1))
            {
                throw new InvalidInputException($"Line {line.Line} does not start with a fingerprint in hex.");
            }

            record.Start(line.Line);
            record.Add(BitText.OfHex(line[0]));
            record.Add(line[1]);
            yield return record;
        }
    }
}
