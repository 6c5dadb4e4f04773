using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>What one objective or constraint reads of each row: numbers, or a set of tokens.</summary>
internal abstract class Column
{
    protected enum Layout : byte
    {
        Sets,
        Floats,
        Doubles,
        Sparse,
    }

    public abstract int Count { get; }

    public abstract long Bytes { get; }

    public static Column Concat(IReadOnlyList<Column> parts) =>
        parts[0] is SetColumn
            ? new SetColumn(Ragged<ulong>.Concat([.. parts.Select(part => ((SetColumn)part).Sets)]))
            : NumberColumn.Concat([.. parts.Cast<NumberColumn>()]);

    public static Column Read(ByteReader reader) =>
        reader.Value<Layout>() switch
        {
            Layout.Sets => SetColumn.ReadSets(reader),
            Layout.Floats => DenseColumn<float>.ReadValues(reader),
            Layout.Doubles => DenseColumn<double>.ReadValues(reader),
            Layout.Sparse => SparseColumn.ReadValues(reader),
            _ => throw new InvalidInputException("The stored data is damaged: a column is of no known kind."),
        };

    public abstract Column Take(ReadOnlySpan<int> rows);

    public abstract void Write(ByteWriter writer);
}
