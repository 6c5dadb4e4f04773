using Understudy.Primitives;

namespace Understudy.Rows;

/// <summary>
/// Finds a row among a caller's items by its id, so that a saved summary outlives a change in their order.
/// </summary>
internal sealed class ItemIndex(IReadOnlyDictionary<ulong, int> itemByKey)
{
    /// <summary>The item of each row.</summary>
    public int[] Of(RowBlock rows) => Of(rows, rows.AllRows());

    public int[] Of(RowBlock rows, int[] some) =>
        Array.ConvertAll(some, row =>
            itemByKey.TryGetValue(rows.Keys[row], out var item)
                ? item
                : throw new InvalidInputException(
                    $"The summary holds the id {Names.Quote(rows.Id(row))}, which this problem lacks. "
                        + "Either it is another problem's, "
                        + "or the item was removed before it was erased from the summary.",
                    "The summary holds an id that this problem lacks."
                )
        );
}
