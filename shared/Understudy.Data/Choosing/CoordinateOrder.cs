using Understudy.Data.Formats;

namespace Understudy.Data.Choosing;

/// <summary>Holds the columns of the geo metric to its order, latitude first, as far as their names tell.</summary>
internal static class CoordinateOrder
{
    public static bool IsRight(RawBlock block, int latitude, int longitude) =>
        ColumnWords.AreCoordinatesInEnglish(block.Columns[latitude], block.Columns[longitude]);

    /// <summary>Refuses what is plainly wrong, and gives a warning of what may be.</summary>
    /// <param name="listed">The columns in words.</param>
    public static string? Check(RawBlock block, int[] columns, string listed)
    {
        var areSwapped =
            columns is [var first, var second] && IsRight(block, second, first) && !IsRight(block, first, second);
        if (columns.Length > 2 || areSwapped)
        {
            throw new InvalidInputException(
                $"{block.File.Name}: The geo metric takes two columns, latitude and then longitude, not {listed}."
            );
        }

        return Array.ConvertAll(columns, column => block.Columns[column]) switch
        {
            [var east, _] when ColumnWords.IsLongitude(east) && !ColumnWords.IsLatitude(east) =>
                $"The geo metric reads latitude first, and was given {listed}.",
            [GeoJsonPlaces.Coordinates] =>
                $"The geo metric reads latitude first, and GeoJSON's {GeoJsonPlaces.Coordinates} give longitude first. "
                    + $"Name {GeoJsonPlaces.Latitude},{GeoJsonPlaces.Longitude} in 'columns' (--columns).",
            _ => null,
        };
    }
}
