using Understudy.Data.Streams;
using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// Hands a file to the reader of its format: the recipe's, else the one that its content shows, else its name's.
/// </summary>
internal static class FormatReader
{
    /// <summary>Enough to reach past the name of a zip archive's first entry.</summary>
    private const int MagicBytes = 512;

    private static readonly string[] Marked = ["npy", "npz", "parquet", "arrow", "xlsx"];

    public static bool IsText(string format) => format != "fvecs" && !Marked.Contains(format);

    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        using var unzipped = GunzipStream.HasMagic(Peeking.Peek(ref stream, MagicBytes))
            ? new GunzipStream(stream)
            : null;
        stream = unzipped ?? stream;
        context.Report.Gzipped = unzipped is not null;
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
            "npz" => NpzFormat.Read(stream, context),
            "fvecs" => FvecsFormat.Read(stream, context),
            "parquet" => ParquetFormat.Read(stream, context),
            "arrow" => ArrowFormat.Read(stream, context),
            "xlsx" => XlsxFormat.Read(stream, context),
            "json" or "jsonl" or "geojson" => JsonFormat.Read(text!, context),
            "word2vec" => WordVectorFormat.Read(text!, context),
            "mtx" => MatrixMarketFormat.Read(text!, context),
            "phylip" => PhylipFormat.Read(text!, context),
            "fps" => FpsFormat.Read(text!, context),
            "arff" => ArffFormat.Read(text!, context),
            "libsvm" => LibsvmFormat.Read(text!, context),
            "baskets" => Baskets.Read(text!, detected: null, context),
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
        // Nothing in such a file shows its format.
        if ((context.Input.Format ?? context.Extension) == "fvecs")
        {
            return "fvecs";
        }

        var shown = head switch
        {
            [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..] => "npy",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (9 or 10 or 13), ..] => "parquet",
            _ when head.StartsWith("ARROW1\0"u8) => "arrow",
            [0xFF, 0xFF, 0xFF, 0xFF, ..] => "arrow",
            [(byte)'P', (byte)'K', 3, 4, ..] when NpzFormat.Detect(head) => "npz",
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => "xlsx",
            _ => null,
        };
        var claimed = context.Input.Format
            ?? (shown is null && Marked.Contains(context.Extension) ? context.Extension : shown);
        return claimed == shown || (shown is null && !Marked.Contains(claimed))
            ? shown
            : throw new InvalidInputException(
                $"It is not a {claimed} file{(shown is null ? "" : $", but looks like {shown}")}. "
                    + "Set input.format (--format)."
            );
    }

    private static string TextFormat(string sample, ReadContext context)
    {
        ForeignText.Refuse(sample, context);
        var format = context.Extension switch
        {
            "json" or "geojson" => "json",
            "jsonl" or "ndjson" => "jsonl",
            "edges" or "edgelist" => "edges",
            "csv" or "tsv" when sample is ['[', not '{', ..] => "csv",
            _ when MatrixMarketFormat.Detect(sample) && context.Input is { Skip: null, Separator: null } => "mtx",
            _ when FpsFormat.Detect(sample, context) => "fps",
            _ when PhylipFormat.Detect(sample, context) => "phylip",
            _ when ArffFormat.Detect(sample, context) => "arff",
            _ when LibsvmFormat.Detect(sample, context) => "libsvm",
            _ => JsonFormat.Detect(sample)
                ?? (WordVectorFormat.Detect(sample, context) ? "word2vec" : null)
                ?? (EdgeFormat.Detect(sample, context) ? "edges" : "csv"),
        };
        return format is "json" or "jsonl" && GeoJsonPlaces.Detect(sample) ? "geojson" : format;
    }
}
