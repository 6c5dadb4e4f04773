using System.Text.Json;
using System.Text.Json.Nodes;

namespace Understudy.Data.Formats;

/// <summary>An index in even steps, of which pandas stores no column but only a note in the file's metadata.</summary>
internal sealed record PandasIndex(string Name, long Start, long Step)
{
    public const string MetadataKey = "pandas";

    /// <summary>
    /// Null if there is none, or it is only the rows' numbers. So it is if other programs have added or dropped rows
    /// and left the note as it was.
    /// </summary>
    public static PandasIndex? Of(string? metadata, long rows)
    {
        try
        {
            if (JsonNode.Parse(metadata ?? "{}")?["index_columns"] is not JsonArray { Count: 1 } indexes)
            {
                return null;
            }

            return indexes[0] is JsonObject range && (string?)range["kind"] == "range" ? OfRange(range, rows) : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            // The columns can be read without it.
            return null;
        }
    }

    public long At(long row) => Start + (row * Step);

    private static PandasIndex? OfRange(JsonObject range, long rows)
    {
        var name = range["name"]?.ToString();
        var start = (long?)range["start"] ?? 0;
        var stop = (long?)range["stop"] ?? 0;
        var step = (long?)range["step"] ?? 0;
        var fits = step != 0 && Math.Ceiling(((decimal)stop - start) / step) == rows;
        var countsRows = name is null && start == 0 && step == 1;
        return fits && !countsRows ? new(name ?? "__index_level_0__", start, step) : null;
    }
}
