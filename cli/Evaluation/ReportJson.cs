using System.Text.Json;

namespace Understudy.Cli.Evaluation;

internal static class ReportJson
{
    public static void WriteProperties(Utf8JsonWriter json, Report report)
    {
        json.WriteNumber("rows", report.Rows);
        json.WriteNumber("rank", report.Rank);
        json.WriteNumber("deletions", report.Deletions);
        json.WriteNumber("epsilon", report.Epsilon);
        json.WriteStartArray("seeds");
        Array.ForEach(report.Seeds, json.WriteNumberValue);
        json.WriteEndArray();
        WriteObjects(json, "patterns", report.Patterns, pattern =>
        {
            json.WriteString("name", pattern.Name);
            json.WriteBoolean("blind", pattern.IsBlind);
            json.WriteBoolean("unrehearsed", pattern.IsUnrehearsed);
            json.WriteString("meaning", pattern.Meaning);
        });
        WriteObjects(json, "results", report.Outcomes, outcome => WriteOutcome(json, report, outcome));
    }

    private static void WriteOutcome(Utf8JsonWriter json, Report report, Outcome outcome)
    {
        json.WriteString("name", outcome.Name);
        json.WriteBoolean("rehearsed", outcome.Rehearsed);
        json.WriteNumber("rows", outcome.Rows);
        json.WriteNumber("bytes", outcome.Bytes);
        json.WriteNumber("buildSeconds", outcome.BuildSeconds);
        json.WriteNumber("answerSeconds", outcome.AnswerSeconds);
        WriteObjects(json, "ratios", report.Patterns.Zip(outcome.Ratios), pair =>
        {
            json.WriteString("pattern", pair.First.Name);
            json.WriteNumber("mean", pair.Second.Mean);
            json.WriteNumber("worst", pair.Second.Worst);
        });
        WriteObjects(json, "curve", report.CurveDeletions.Zip(outcome.Curve), point =>
        {
            json.WriteNumber("deletions", point.First);
            json.WriteNumber("ratio", point.Second);
        });
    }

    private static void WriteObjects<T>(
        Utf8JsonWriter json,
        string key,
        IEnumerable<T> items,
        Action<T> writeProperties
    )
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
