using Understudy.Data.Streams;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// Hands a file to the reader of its format: the recipe's, else the one that its content shows, else its name's.
/// </summary>
internal static class FormatReader
{
    private const int MagicBytes = 16;

    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        using var unzipped = GunzipStream.HasMagic(Peeking.Peek(ref stream, MagicBytes))
            ? new GunzipStream(stream)
            : null;
        (stream, context.Report.Gzipped) = (unzipped ?? stream, unzipped is not null);
        var head = Peeking.Peek(ref stream, MagicBytes);
        if (head.Length == 0)
        {
            throw new InvalidInputException("It is empty.");
        }

        var binary = BinaryFormat(head, context);
        using var text = binary is null ? TextDecoding.Open(stream, context.Input.Encoding, context.Report) : null;
        var batches = (
            context.Report.Format = binary ?? context.Input.Format ?? TextFormat(text!.Sample, context)
        ) switch
        {
            "npy" => NpyFormat.Read(stream, context),
            "parquet" => ParquetFormat.Read(stream, context),
            "xlsx" => XlsxFormat.Read(stream, context),
            "json" or "jsonl" => JsonFormat.Read(text!, context),
            "edges" => EdgeFormat.Read(text!, context),
            _ => CsvFormat.Read(text!, context),
        };
        foreach (var batch in batches)
        {
            yield return batch;
        }
    }

    private static string? BinaryFormat(ReadOnlySpan<byte> head, ReadContext context)
    {
        var shown = head switch
        {
            [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..] => "npy",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (9 or 10 or 13), ..] => "parquet",
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => "xlsx",
            _ => null,
        };
        var claimed = context.Input.Format
            ?? (shown is null && context.Extension is "npy" or "parquet" or "xlsx" ? context.Extension : shown);
        return claimed == shown || (shown is null && claimed is not ("npy" or "parquet" or "xlsx"))
            ? shown
            : throw new InvalidInputException(
                $"It is not a {claimed} file{(shown is null ? "" : $", but looks like {shown}")}. "
                    + "Set input.format (--format)."
            );
    }

    private static string TextFormat(string sample, ReadContext context)
    {
        if (
            sample.AsSpan().TrimStart() is var start
            && (
                start.StartsWith("<!DOCTYPE", StringComparison.OrdinalIgnoreCase)
                || start.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
                || start.StartsWith("<?xml", StringComparison.Ordinal)
            )
        )
        {
            throw new InvalidInputException(
                "It is an HTML or XML page, not data. To read it as text all the same, set input.format to csv."
            );
        }

        return context.Extension switch
        {
            "json" => "json",
            "jsonl" or "ndjson" => "jsonl",
            "edges" or "edgelist" => "edges",
            "csv" or "tsv" when sample is ['[', not '{', ..] => "csv",
            _ => JsonFormat.Detect(sample) ?? (EdgeFormat.Detect(sample, context) ? "edges" : "csv"),
        };
    }
}
