using Understudy.Primitives;

namespace Understudy.Data.Numbers;

/// <summary>
/// Finds each column's decimal mark: from its own cells, else from the other columns, else from the kind of file.
/// </summary>
internal static class DecimalMarks
{
    private const int EnoughCells = 48;

    /// <summary>A mark for each column, and a last one for columns that appear later.</summary>
    public static DecimalMark[] Of(RowBatch sample, char? declared, char? separator)
    {
        if (declared is not null || sample.Cells is not TextCells)
        {
            return [declared == ',' ? DecimalMark.Comma : DecimalMark.Point];
        }

        var own = new DecimalMark[sample.Columns.Length + 1];
        for (var column = 0; column < sample.Columns.Length; column++)
        {
            own[column] = ShownBy(sample.Cells, column, separator, unit: null);
        }

        // Semicolons are what spreadsheets write where the comma is the decimal mark. Elsewhere "3,7" may as well be a
        // list.
        var others = (own.Contains(DecimalMark.Point), own.Contains(DecimalMark.Comma), separator == ';') switch
        {
            (true, false, false) => DecimalMark.Point,
            (false, true, true) => DecimalMark.Comma,
            (false, false, false) or (true, false, true) => DecimalMark.LikelyPoint,
            _ => DecimalMark.Unknown,
        };
        DecimalMark Settled(DecimalMark mark, int column) =>
            mark != DecimalMark.Unknown ? mark
            : column < sample.Columns.Length
            && ShownBesideUnit(sample.Cells, column, separator) is not DecimalMark.Unknown and var shown
                ? shown
            : others;

        return [.. own.Select(Settled)];
    }

    /// <summary>It holds for that column alone, which may never be read as numbers.</summary>
    private static DecimalMark ShownBesideUnit(Cells cells, int column, char? separator) =>
        UnitColumns.Apparent(cells, column, Enumerable.Range(0, Math.Min(cells.Count, EnoughCells))) is { } unit
            ? ShownBy(cells, column, separator, unit)
            : DecimalMark.Unknown;

    private static DecimalMark ShownBy(Cells cells, int column, char? separator, UnitText? unit)
    {
        int points = 0,
            commas = 0,
            texts = 0,
            small = 0,
            grouped = 0;
        for (var row = 0; row < cells.Count && points + commas + texts < EnoughCells; row++)
        {
            var cell = unit?.Bare(cells[row, column]) ?? cells[row, column];
            if (cell is [Cell.NumberTag, ..] || !cell.ContainsAny((byte)'.', (byte)','))
            {
                texts += cell is [>= (byte)'A' and <= (byte)'z', ..] && !NumberText.IsGap(cell) ? 1 : 0;
                small += cell is [>= (byte)'1' and <= (byte)'9', ..] && cell.Length <= 3 ? 1 : 0;
                continue;
            }

            var byPoint = NumberText.Read(cell, DecimalMark.Point, out _);
            var byComma = NumberText.Read(cell, DecimalMark.Comma, out _);
            points += byPoint == Reading.Number && byComma == Reading.Text ? 1 : 0;
            commas += byComma == Reading.Number && byPoint == Reading.Text ? 1 : 0;
            texts += byPoint == Reading.Text && byComma == Reading.Text ? 1 : 0;
            grouped += byPoint == Reading.Number && byComma == Reading.Number && cell.Contains((byte)',') ? 1 : 0;
        }

        // Between commas, 900 beside "1,644" is a count with thousands: fractions would not all have none or just three
        // digits.
        if (separator == ',' && commas + texts == 0 && small > 0 && grouped > 0)
        {
            return DecimalMark.Point;
        }

        return Math.Max(points, commas) < Math.Max(1, texts) ? DecimalMark.Unknown
            : commas > points ? DecimalMark.Comma
            : DecimalMark.Point;
    }
}
