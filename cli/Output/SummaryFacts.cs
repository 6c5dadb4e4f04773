using System.Text.Json;
using Understudy.Recipes;

namespace Understudy.Cli.Output;

/// <summary>What <c>summarize</c> and <c>inspect</c> say of a summary.</summary>
internal static class SummaryFacts
{
    public static void WriteProperties(Utf8JsonWriter json, Summary summary, long bytes)
    {
        json.WriteString("kind", "summary");
        json.WriteString("version", summary.Version);
        json.WriteNumber("rows", summary.Rows);
        json.WriteNumber("referenceRows", summary.ReferenceRows);
        json.WriteNumber("rank", summary.Rank);
        json.WriteNumber("bytes", bytes);
        json.WritePropertyName("recipe");
        summary.Recipe.WriteTo(json);
        json.WriteStartArray("buckets");
        foreach (var bucket in summary.Buckets)
        {
            json.WriteStartObject();
            json.WriteNumber("level", bucket.Level);
            json.WriteNumber("threshold", bucket.Threshold);
            json.WriteNumber("size", bucket.Rows.Length);
            json.WriteNumber("draws", bucket.Draws);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteTexts("ids", summary.Ids);
    }

    public static void Show(Summary summary, long bytes)
    {
        Screen.Facts(
            ("Version", summary.Version),
            ("Rows of data", $"{summary.Rows:N0}"),
            (
                "Rows kept",
                $"{summary.Ids.Count:N0}, to pick up to {summary.Rank:N0} after {summary.Recipe.Deletions:N0} deletions"
            ),
            ("Reference rows", $"{summary.ReferenceRows:N0}"),
            ("Bytes", $"{bytes:N0}"),
            ("Recipe", summary.Recipe.ToJson(indented: false))
        );
        var used = Array.FindAll(summary.Buckets, bucket => bucket.Rows.Length > 0 || bucket.Draws > 0);
        if (used.Length > 0)
        {
            var rows = used.Select(bucket =>
                new[] { $"{bucket.Level}", Screen.Number(bucket.Threshold), $"{bucket.Rows.Length}", $"{bucket.Draws}" }
            );
            Screen.Table(["level", "threshold", "size", "draws"], rows, _ => true);
        }
    }
}
