using Understudy.Data.Text;

namespace Understudy.Data.Formats;

/// <summary>
/// A list of records, by itself or under a key of one object; or JSON Lines. The content decides which, not the name.
/// </summary>
internal static class JsonFormat
{
    /// <summary>Null if the text does not start like JSON.</summary>
    public static string? Detect(string sample)
    {
        try
        {
            var start = new JsonSplitter(new StringReader(sample));
            var first = start.Next();
            start.Take();
            var isJson =
                (first, start.Next()) is ('{', '"') or ('[', '{' or '[' or '"')
                || (first == '[' && ValuesIn(sample) > 0);
            return !isJson ? null
                : ValuesIn(sample) > 1 ? "jsonl"
                : "json";
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    public static IEnumerable<RowBatch> Read(TextSource text, ReadContext context)
    {
        var records = new JsonRecords(context.Report.Format == "geojson" ? new GeoJsonPlaces(context.Report) : null);
        return RowBatch.Of(Records(text, records, context), () => records.Columns, context.LaterBlockBytes);
    }

    private static IEnumerable<Record> Records(TextSource text, JsonRecords records, ReadContext context)
    {
        var json = new JsonSplitter(text);
        if (text.Sample.AsSpan().TrimStart().StartsWith("```"))
        {
            throw new InvalidInputException("Line 1 is a code fence (```), not JSON. Take the fences away.");
        }

        var isOneValue = ValuesIn(text.Sample) <= 1;
        var format = context.Report.Format;
        var isRecord = format == "jsonl" || (format == "geojson" && IsFeature(text.Sample));
        var isWrapped = isOneValue && json.Next() == '{' && !isRecord;
        var isList = isWrapped || (isOneValue && json.Next() == '[');
        if (isWrapped && !TryFindList(json))
        {
            throw new InvalidInputException(
                "It is one JSON object without a list of records. Save it as a list of objects, or as JSON Lines."
            );
        }

        if (isList)
        {
            json.Take();
        }

        while (json.Next() is var next && next != (isList ? ']' : JsonSplitter.End))
        {
            var line =
                next == JsonSplitter.End
                    ? throw new InvalidInputException("It is cut short: its list does not end.")
                    : json.Line;
            yield return records.Read(json.Value(), line);
        }

        json.Take();
        if (isWrapped)
        {
            SkipOtherKeys(json);
        }

        if (json.Next() != JsonSplitter.End)
        {
            throw new InvalidInputException($"Line {json.Line} goes on after the end of the list.");
        }
    }

    /// <summary>Whether the text is an object with a geometry of its own, which a collection has not.</summary>
    private static bool IsFeature(string sample)
    {
        try
        {
            var json = new JsonSplitter(new StringReader(sample));
            var isObject = json.Next() == '{' && json.Take() == '{';
            while (isObject && json.Next() == '"')
            {
                var key = json.Value();
                if (key.SequenceEqual("\"geometry\""u8) || key.SequenceEqual("\"features\""u8))
                {
                    return key.SequenceEqual("\"geometry\""u8);
                }

                json.Next();
                json.Take();
                json.Next();
                json.Value();
            }
        }
        catch (InvalidInputException)
        {
            // The sample ends within a value.
        }

        return false;
    }

    /// <summary>Moves, within an object, to its first list of records.</summary>
    private static bool TryFindList(JsonSplitter json)
    {
        json.Take();
        while (TrySkipKey(json))
        {
            if (json.IsAtListOfObjects())
            {
                return true;
            }

            json.Value();
        }

        return false;
    }

    private static void SkipOtherKeys(JsonSplitter json)
    {
        while (TrySkipKey(json))
        {
            if (json.IsAtListOfObjects())
            {
                throw new InvalidInputException(
                    $"It holds a second list of records, on line {json.Line}. Save the one to read by itself."
                );
            }

            json.Value();
        }

        if (json.Take() != '}')
        {
            throw new InvalidInputException($"Line {json.Line} is not valid JSON: the object does not end.");
        }
    }

    private static bool TrySkipKey(JsonSplitter json)
    {
        if (json.Next() != '"')
        {
            return false;
        }

        json.Value();
        return json.Next() == ':' && json.Take() == ':';
    }

    /// <summary>
    /// How many containers stand in a row at the start, counted up to two. One may run on beyond the sample.
    /// </summary>
    private static int ValuesIn(string sample)
    {
        try
        {
            var json = new JsonSplitter(new StringReader(sample));
            json.Next();
            json.Value();
            return json.Next() switch
            {
                JsonSplitter.End => 1,
                '{' or '[' => 2,
                _ => 0,
            };
        }
        catch (InvalidInputException)
        {
            return 1;
        }
    }
}
