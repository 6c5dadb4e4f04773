namespace Understudy.Data;

/// <summary>What a file may ask of the reader, set above real use.</summary>
internal static class ReadLimits
{
    public const int Columns = 100_000;

    /// <summary>In characters: a line, a quoted cell or a JSON record.</summary>
    public const int LongestRow = 8_000_000;

    /// <summary>A compressed file may grow to this size, or else by <see cref="UnzipRatio"/>.</summary>
    public const long FreelyUnzipped = 256L << 20;

    public const int UnzipRatio = 100;

    /// <summary>Far above <see cref="UnzipRatio"/>, since a column of few values packs into next to nothing.</summary>
    public const int SpellingRatio = 1000;

    /// <summary>What a library must hold at once: a workbook's shared texts, or a Parquet row group.</summary>
    public const long LargestPart = 2L << 30;

    public const int JsonNesting = 64;
    public const int SheetCells = 200_000_000;
    public const int RowsPerEntry = 100;

    public const int BlockRows = 65_536;
    public const int BlockBytes = 16 << 20;

    /// <summary>The size of a first block of text, and of every block that is only passed through.</summary>
    public const int SmallBlockBytes = 4 << 20;

    public static void CheckColumns(long count)
    {
        if (count > Columns)
        {
            throw new InvalidInputException($"It has more than the limit of {Columns} columns.");
        }
    }

    public static void CheckUnzipped(long zipped, long unzipped)
    {
        if (unzipped > FreelyUnzipped && unzipped / UnzipRatio > zipped)
        {
            throw new InvalidInputException(
                $"Unzipped, it is over {FreelyUnzipped >> 20} MiB and over {UnzipRatio} times its own size: "
                    + "the limit. Unzip it first."
            );
        }
    }

    /// <summary>A dictionary stores a text once, however many cells hold it.</summary>
    public static void CheckSpelledOut(long fileBytes, long cellBytes)
    {
        if (cellBytes > FreelyUnzipped && cellBytes / SpellingRatio > fileBytes)
        {
            throw new InvalidInputException(
                $"With every repeated value spelled out, it is over {FreelyUnzipped >> 20} MiB and over "
                    + $"{SpellingRatio} times its own size: the limit. Save it without the columns of long, "
                    + "repeated texts."
            );
        }
    }

    public static void CheckList(long row, long bytes)
    {
        if (bytes > FreelyUnzipped)
        {
            throw new InvalidInputException(
                $"Spelled out, a list in row {row} takes more than the limit of {FreelyUnzipped >> 20} MiB."
            );
        }
    }

    public static void CheckPart(string whatTakes, long bytes)
    {
        if (bytes > LargestPart)
        {
            throw new InvalidInputException(
                $"{whatTakes} more than the limit of {LargestPart >> 30} GiB once unpacked. Save it in smaller parts."
            );
        }
    }

    /// <summary>A sparse matrix's size costs its file nothing, so it must be in proportion to its entries.</summary>
    public static void CheckEmptyRows(long rows, long entries)
    {
        if (rows > BlockRows + (RowsPerEntry * entries))
        {
            throw new InvalidInputException(
                $"Its matrix has {rows} rows and {entries} entries, and the limit is {RowsPerEntry} rows an entry."
            );
        }
    }

    public static InvalidInputException RowTooLong(long line) =>
        new($"Line {line} is longer than the limit of {LongestRow} characters.");
}
