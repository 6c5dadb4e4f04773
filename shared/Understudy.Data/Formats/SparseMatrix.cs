using System.Runtime.InteropServices;
using Understudy.Data.Binding;
using Understudy.Rows;

namespace Understudy.Data.Formats;

/// <summary>Gathers a matrix from entries in any order, so all of it is held before its first row is known.</summary>
internal sealed class SparseMatrix
{
    private readonly List<(int Row, int Column, double Value)> entries;

    /// <param name="entries">Those that are known already, all inside. The list is taken over.</param>
    public SparseMatrix(long rows, long columns, List<(int Row, int Column, double Value)>? entries = null)
    {
        ReadLimits.CheckColumns(columns);
        if (rows is < 0 or > int.MaxValue || columns < 1)
        {
            throw new InvalidInputException($"A matrix of {rows} × {columns} cannot be read.");
        }

        this.entries = entries ?? [];
        Rows = (int)rows;
        Columns = (int)columns;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>False if the place, counted from 0, lies outside. Entries of one place add up.</summary>
    public bool TryAdd(long row, long column, double value)
    {
        var isInside = row >= 0 && row < Rows && column >= 0 && column < Columns;
        if (isInside && value != 0)
        {
            entries.Add(((int)row, (int)column, value));
        }

        return isInside;
    }

    public IEnumerable<RowBatch> Batches(ReadContext context)
    {
        ReadLimits.CheckEmptyRows(Rows, entries.Count);
        entries.Sort();
        var names = ColumnNames.Numbered(Columns);
        var rowBytes = (int)Math.Clamp(12L * entries.Count / Math.Max(1, Rows), 1, ReadLimits.BlockBytes);
        var row = new List<SparseColumn.Entry>();
        var next = 0;
        for (var start = 0; start < Rows;)
        {
            var block = new Ragged<SparseColumn.Entry>.Builder();
            var count = Math.Min(Rows - start, context.ArrayRows(rowBytes, isFirst: start == 0));
            for (var number = start; number < start + count; number++)
            {
                for (row.Clear(); next < entries.Count && entries[next].Row == number; next++)
                {
                    AddUp(row, entries[next].Column, entries[next].Value);
                }

                block.Add(CollectionsMarshal.AsSpan(row));
            }

            yield return RowBatch.OfArray(names, new SparseCells(block.Build()), start);
            start += count;
        }
    }

    private static void AddUp(List<SparseColumn.Entry> row, int place, double value)
    {
        if (row is [.., var last] && last.Place == place)
        {
            row[^1] = new(place, last.Value + value);
        }
        else
        {
            row.Add(new(place, value));
        }
    }
}
