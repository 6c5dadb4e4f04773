using System.Text.Json;
using System.Text.RegularExpressions;

namespace Understudy.Data.Formats;

/// <summary>
/// Where the features of a GeoJSON file lie. Their coordinates give the longitude first, and perhaps a height.
/// </summary>
internal sealed partial class GeoJsonPlaces(FileReport report)
{
    public const string Coordinates = "geometry.coordinates";
    public const string Latitude = "geometry.latitude";
    public const string Longitude = "geometry.longitude";

    private readonly List<(double East, double North)> corners = [];

    public static bool Detect(string sample) => FeatureType().IsMatch(sample);

    /// <summary>A point's place, or the mean of a shape's corners; null if there are none.</summary>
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
        return (north, 180 * double.Atan2Pi(sine, cosine));
    }

    [GeneratedRegex("\"type\"\\s*:\\s*\"Feature(Collection)?\"")]
    private static partial Regex FeatureType();

    private void ReadCorners(ReadOnlySpan<byte> coordinates)
    {
        corners.Clear();
        var reader = new Utf8JsonReader(coordinates, new JsonReaderOptions { AllowTrailingCommas = true });
        var place = 0;
        var east = 0.0;
        while (coordinates is [(byte)'[', ..] && reader.Read())
        {
            if (reader.TokenType != JsonTokenType.Number || !reader.TryGetDouble(out var number))
            {
                place = 0;
            }
            else if (++place == 1)
            {
                east = number;
            }
            else if (place == 2)
            {
                corners.Add((east, number));
            }
        }
    }
}
