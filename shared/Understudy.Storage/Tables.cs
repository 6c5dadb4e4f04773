using System.Net;
using Azure;
using Azure.Data.Tables;

namespace Understudy.Storage;

/// <summary>Changes many entities of one partition in few requests.</summary>
internal static class Tables
{
    // Table storage takes no more in one transaction.
    private const int EntitiesInBatch = 100;

    public static Task UpsertAllAsync(
        this TableClient table,
        IEnumerable<TableEntity> entities,
        CancellationToken cancel
    ) =>
        entities
            .Chunk(EntitiesInBatch)
            .ForEachAsync(batch => table.SubmitAsync(TableTransactionActionType.UpsertReplace, batch, cancel), cancel);

    public static Task DeleteAllAsync(
        this TableClient table,
        IEnumerable<TableEntity> entities,
        CancellationToken cancel
    ) => entities.Chunk(EntitiesInBatch).ForEachAsync(batch => table.DeleteAsync(batch, cancel), cancel);

    private static async Task DeleteAsync(this TableClient table, TableEntity[] batch, CancellationToken cancel)
    {
        try
        {
            await table.SubmitAsync(TableTransactionActionType.Delete, batch, cancel);
        }
        catch (RequestFailedException missing) when (missing.Status == (int)HttpStatusCode.NotFound)
        {
            // Another sweep got to one of them first, which fails the whole batch.
            foreach (var entity in batch)
            {
                await table.DeleteEntityAsync(entity.PartitionKey, entity.RowKey, cancellationToken: cancel);
            }
        }
    }

    private static async Task SubmitAsync(
        this TableClient table,
        TableTransactionActionType change,
        TableEntity[] batch,
        CancellationToken cancel
    ) => await table.SubmitTransactionAsync(batch.Select(entity => new TableTransactionAction(change, entity)), cancel);
}
