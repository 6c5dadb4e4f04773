using System.Globalization;
using System.Text.Json;
using Understudy.Primitives;

namespace Understudy.Data.Formats;

/// <summary>
/// Turns JSON values into records. Keys become columns as they appear, those of an inner object as <c>outer.inner</c>.
/// </summary>
/// <param name="geometry">In GeoJSON, what finds the latitude and longitude of each record.</param>
internal sealed class JsonRecords(GeoJsonPlaces? geometry)
{
    private const int LongestName = 1000;
    private const int MostSpellings = 2 * ReadLimits.Columns;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int> byFoldedName = [];
    private readonly Dictionary<(ulong Parent, ulong Key), (string Name, int Column)> byKey = [];

    // The cells of the current value in the order met, and for each column its place among them, plus one.
    private readonly Record met = new();
    private readonly List<int> places = [];
    private readonly Record record = new();
    private byte[] unescaped = [];

    public string[] Columns => [.. names];

    public Record Read(ReadOnlySpan<byte> json, long line)
    {
        met.Start(line);
        try
        {
            var reader = new Utf8JsonReader(json, new JsonReaderOptions { AllowTrailingCommas = true });
            reader.Read();
            ReadRow(ref reader, json);
            reader.Read();
        }
        catch (JsonException error)
        {
            var problem = $"Line {line + error.LineNumber} is not valid JSON";
            throw new InvalidInputException(
                $"{problem}: {Names.Shorten(error.Message.Split(" LineNumber:")[0], 200)}",
                $"{problem}."
            );
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(
                $"The record on line {line} holds a \\u escape that is no Unicode character."
            );
        }

        record.Start(line);
        for (int column = 0, left = met.Count; left > 0; column++)
        {
            record.Add(places[column] > 0 ? met[places[column] - 1] : []);
            left -= places[column] > 0 ? 1 : 0;
            places[column] = 0;
        }

        return record;
    }

    private void ReadRow(ref Utf8JsonReader reader, ReadOnlySpan<byte> json)
    {
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            ReadObject(ref reader, json, "");
            return;
        }

        // The items of a list, or a lone value, are columns without a header.
        var isList = reader.TokenType == JsonTokenType.StartArray;
        for (
            ulong number = 1;
            isList ? reader.Read() && reader.TokenType != JsonTokenType.EndArray : number == 1;
            number++
        )
        {
            if (!byKey.TryGetValue((0, number), out var known))
            {
                known = Learn((0, number), number.ToString(CultureInfo.InvariantCulture));
            }

            ReadCell(ref reader, json, known);
        }
    }

    private void ReadObject(ref Utf8JsonReader reader, ReadOnlySpan<byte> json, string prefix)
    {
        var parent = Hashing.Key(prefix);
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = (parent, Hashing.Key(reader.ValueSpan));
            var nameReader = reader;
            reader.Read();
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                ReadObject(ref reader, json, Checked($"{prefix}{nameReader.GetString()}."));
            }
            else
            {
                ReadCell(
                    ref reader,
                    json,
                    byKey.TryGetValue(key, out var known) ? known : Learn(key, Checked(prefix + nameReader.GetString()))
                );
            }
        }
    }

    private string Checked(string name) =>
        name.Length <= LongestName
            ? name
            : throw new InvalidInputException(
                $"The record on line {met.Line} has a key longer than the limit of {LongestName} characters."
            );

    /// <summary>
    /// A key that differs from a known one only in case or spacing is that column, unless the record has both.
    /// </summary>
    private (string Name, int Column) Learn((ulong, ulong) key, string name)
    {
        if (
            !byFoldedName.TryGetValue(Hashing.Fold(name), out var column)
            || (places[column] > 0 && names[column] != name)
        )
        {
            ReadLimits.CheckColumns((column = names.Count) + 1);
            names.Add(name.Length > 0 ? name : $"column {column + 1}");
            places.Add(0);
            byFoldedName.TryAdd(Hashing.Fold(name), column);
        }

        ReadLimits.CheckColumns(byKey.Count < MostSpellings ? 0 : byKey.Count);
        return byKey[key] = (name, column);
    }

    private void ReadCell(ref Utf8JsonReader reader, ReadOnlySpan<byte> json, (string Name, int Column) key)
    {
        if (places[key.Column] > 0)
        {
            throw new InvalidInputException(
                $"The record on line {met.Line} has the key {Names.Quote(key.Name)} twice."
            );
        }

        switch (reader.TokenType)
        {
            case JsonTokenType.Number:
                met.Add(Cell.NumberTag, reader.ValueSpan);
                break;
            case JsonTokenType.String when reader.ValueIsEscaped:
                unescaped =
                    unescaped.Length < reader.ValueSpan.Length ? new byte[2 * reader.ValueSpan.Length] : unescaped;
                met.Add(unescaped.AsSpan(0, reader.CopyString(unescaped)));
                break;
            case JsonTokenType.StartArray or JsonTokenType.StartObject:
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                met.Add(json[start..(int)reader.BytesConsumed]);
                break;
            default:
                met.Add(reader.TokenType == JsonTokenType.Null ? [] : reader.ValueSpan);
                break;
        }

        places[key.Column] = met.Count;
        if (
            geometry is not null
            && key.Name is GeoJsonPlaces.Coordinates or GeoJsonPlaces.Geometries
            && geometry.Of(met[met.Count - 1]) is var (latitude, longitude)
        )
        {
            AddDerived(GeoJsonPlaces.Latitude, latitude);
            AddDerived(GeoJsonPlaces.Longitude, longitude);
        }
    }

    private void AddDerived(string name, double number)
    {
        var key = (0UL, Hashing.Key(name));
        var column = (byKey.TryGetValue(key, out var known) ? known : Learn(key, name)).Column;
        if (places[column] == 0)
        {
            met.AddNumber(number);
            places[column] = met.Count;
        }
    }
}
