using System.IO.Compression;
using Understudy.Data.Streams;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>One array of a numpy archive, or the sparse matrix that SciPy saves as several.</summary>
internal static class NpzFormat
{
    private const string Ending = ".npy";
    private const int ZipNameStart = 30;

    /// <summary>Whether a zip archive's first entry is an array.</summary>
    public static bool Detect(ReadOnlySpan<byte> head) =>
        head.Length > ZipNameStart
        && head[ZipNameStart..] is var rest
        && rest[..Math.Min(rest.Length, (int)head[26])].EndsWith(".npy"u8);

    public static IEnumerable<RowBatch> Read(Stream stream, ReadContext context)
    {
        using var spool = Peeking.SpoolUnlessSeekable(stream);
        using var file = new ForeignReader(spool ?? stream, "npz");
        using var zip = file.Call(() => new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true));
        using var batches = file.Call(() => Batches(zip, file.Length, context).GetEnumerator());
        while (file.Call(batches.MoveNext))
        {
            yield return batches.Current;
        }
    }

    private static IEnumerable<RowBatch> Batches(ZipArchive zip, long zipped, ReadContext context)
    {
        ReadLimits.CheckUnzipped(zipped, zip.Entries.Sum(entry => entry.Length));
        var arrays = zip
            .Entries.Where(entry => entry.FullName.EndsWith(Ending, StringComparison.Ordinal))
            .ToDictionary(entry => entry.FullName[..^Ending.Length]);
        if (arrays.ContainsKey("format") && arrays.ContainsKey("shape") && arrays.ContainsKey("data"))
        {
            return Sparse(arrays, context).Batches(context);
        }

        var name = context.Report.Sheet = context.Input.Sheet ?? Choose(arrays, context.Report);
        return arrays.TryGetValue(name, out var array)
            ? Rows(array, context)
            : throw new InvalidInputException(Names.Unknown("array", name, arrays.Keys));
    }

    /// <summary>
    /// The largest table of numbers; where there is none, the largest array, to be refused for its fault.
    /// </summary>
    private static string Choose(Dictionary<string, ZipArchiveEntry> arrays, FileReport report)
    {
        if (arrays.Count == 0)
        {
            throw new InvalidInputException("It is a zip archive without a .npy array.");
        }

        var name = arrays.MaxBy(array => (IsTable(array.Value), array.Value.Length)).Key;
        if (arrays.Count > 1)
        {
            report.Warn(
                $"Of the arrays {Names.List(arrays.Keys)}, only {Names.Quote(name)} was read. "
                    + "Set input.sheet (--sheet) for another."
            );
        }

        return name;
    }

    private static bool IsTable(ZipArchiveEntry array)
    {
        try
        {
            using var content = array.Open();
            return NpyHeader.Read(content).Width > 1;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private static IEnumerable<RowBatch> Rows(ZipArchiveEntry array, ReadContext context)
    {
        using var content = array.Open();
        foreach (var batch in NpyFormat.Read(content, context))
        {
            yield return batch;
        }
    }

    private static SparseMatrix Sparse(Dictionary<string, ZipArchiveEntry> arrays, ReadContext context)
    {
        double[] Numbers(string name) =>
            [
                .. Rows(arrays[name], context)
                    .SelectMany(batch =>
                        batch.Cells is MatrixCells<float> floats
                            ? floats.Values.Select(value => (double)value)
                            : ((MatrixCells<double>)batch.Cells).Values
                    ),
            ];

        ReadLimits.CheckPart("Its matrix takes", arrays.Values.Sum(array => array.Length));
        var shape = Numbers("shape");
        var values = Numbers("data");
        using var format = new StreamReader(arrays["format"].Open());
        var (rows, columns) = format.ReadToEnd().Replace("\0", "")[^3..] switch
        {
            "coo" => (Numbers("row"), Numbers("col")),
            "csr" => (Owners(Numbers("indptr"), values.Length), Numbers("indices")),
            "csc" => (Numbers("indices"), Owners(Numbers("indptr"), values.Length)),
            _ => throw new InvalidInputException("Its sparse matrix is not in CSR, CSC or COO form. Save it as one."),
        };
        var matrix = new SparseMatrix((long)shape[0], (long)shape[1]);
        return values
            .Index()
            .All(entry => matrix.TryAdd((long)rows[entry.Index], (long)columns[entry.Index], entry.Item))
            ? matrix
            : throw new InvalidDataException("an entry lies outside the matrix");
    }

    /// <summary>The row or column of each entry, from where the entries of each start.</summary>
    private static double[] Owners(double[] starts, int entries)
    {
        var owners = new double[entries];
        var owner = 0;
        for (var entry = 0; entry < entries; entry++)
        {
            while (starts[owner + 1] <= entry)
            {
                owner++;
            }

            owners[entry] = owner;
        }

        return owners;
    }
}
