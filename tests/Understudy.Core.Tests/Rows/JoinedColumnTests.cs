using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Rows;

public class JoinedColumnTests
{
    [Fact]
    public void Join_OfUnequalParts_ReadsTakesAndWritesAsOneColumn()
    {
        double[] values = [.. Enumerable.Range(0, 40).Select(i => i < 20 ? i : i + 0.1)];
        var joined = new JoinedColumn([
            .. new[] { 0..6, 6..8, 8..20, 20..40 }.Select(part => NumberColumn.Of(values.AsSpan(part), 2)),
        ]);
        int[] rows = [19, 0, 3, 2, 4, 9, 10, 3];
        var writer = new ByteWriter();
        joined.Write(writer);

        Assert.Equal(values, Values(joined));
        Assert.Equal(values, Values(Column.Read(new(writer.Written))));
        Assert.Equal(rows.SelectMany(row => values.Skip(2 * row).Take(2)), Values(joined.Take(rows)));
        Assert.Equal(0, joined.Take([]).Count);
    }

    private static double[] Values(Column column)
    {
        var values = new double[2 * column.Count];
        for (var row = 0; row < column.Count; row++)
        {
            ((NumberColumn)column).CopyRow(row, values.AsSpan(2 * row));
        }

        return values;
    }
}
