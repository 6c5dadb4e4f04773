using System.Text.Json;
using System.Text.RegularExpressions;

namespace Understudy.Data.Formats;

/// <summary>
/// Where the features of a GeoJSON file lie. Their coordinates give the longitude first, and perhaps a height.
/// </summary>
internal sealed partial class GeoJsonPlaces(FileReport report)
{
    public const string Coordinates = "geometry.coordinates";
    public const string Geometries = "geometry.geometries";
    public const string Latitude = "geometry.latitude";
    public const string Longitude = "geometry.longitude";

    /// <summary>Finer than any survey, and coarser than the rounding of sines.</summary>
    private const int DigitsOfDegree = 12;

    private readonly List<(double East, double North)> corners = [];

    public static bool Detect(string sample) => FeatureType().IsMatch(sample);

    /// <summary>A point's place, or the mean of a shape's corners; null if there are none.</summary>
    /// <param name="coordinates">Or the geometries of a collection.</param>
    public (double Latitude, double Longitude)? Of(ReadOnlySpan<byte> coordinates)
    {
        ReadCorners(coordinates);
        if (corners.Count <= 1)
        {
            return corners is [var point] ? (point.North, point.East) : null;
        }

        report.Warn("Lines and areas were each taken for one point: the mean of their corners.");
        var north = corners.Average(corner => corner.North);
        if (corners.Exists(corner => Math.Abs(corner.East) > 360))
        {
            return (north, corners.Average(corner => corner.East));
        }

        // As directions, so that a shape across the date line stays there.
        var sine = corners.Sum(corner => double.SinPi(corner.East / 180));
        var cosine = corners.Sum(corner => double.CosPi(corner.East / 180));
        return (north, Math.Round(180 * double.Atan2Pi(sine, cosine), DigitsOfDegree));
    }

    [GeneratedRegex("\"type\"\\s*:\\s*\"Feature(Collection)?\"")]
    private static partial Regex FeatureType();

    private void ReadCorners(ReadOnlySpan<byte> coordinates)
    {
        corners.Clear();
        if (coordinates is [(byte)'[', ..])
        {
            var reader = new Utf8JsonReader(coordinates, new JsonReaderOptions { AllowTrailingCommas = true });
            reader.Read();
            ReadList(ref reader);
        }
    }

    /// <summary>True if the list is one position.</summary>
    private bool ReadList(ref Utf8JsonReader reader)
    {
        var first = corners.Count;
        var numbers = 0;
        Span<double> position = stackalloc double[2];
        var isLine = false;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (reader.TokenType == JsonTokenType.StartArray)
            {
                isLine = ReadList(ref reader);
            }
            else if (reader.TokenType == JsonTokenType.StartObject)
            {
                ReadGeometry(ref reader);
            }
            else if (reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) && ++numbers <= 2)
            {
                position[numbers - 1] = number;
            }
        }

        if (numbers > 1)
        {
            corners.Add((position[0], position[1]));
        }

        // A ring ends with its first corner once more.
        if (isLine && corners.Count > first + 1 && corners[first] == corners[^1])
        {
            corners.RemoveAt(corners.Count - 1);
        }

        return numbers > 1;
    }

    private void ReadGeometry(ref Utf8JsonReader reader)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var holdsCorners = reader.ValueTextEquals("coordinates"u8) || reader.ValueTextEquals("geometries"u8);
            reader.Read();
            if (holdsCorners && reader.TokenType == JsonTokenType.StartArray)
            {
                ReadList(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }
    }
}
