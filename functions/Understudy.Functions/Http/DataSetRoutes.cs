using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Understudy.Functions.Orchestration;
using Understudy.Storage;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.Functions.Http;

/// <summary>The routes that make, fill, show and remove data sets.</summary>
internal sealed class DataSetRoutes(
    DataSets dataSets,
    Statuses statuses,
    Orchestrations orchestrations,
    Replies replies
)
{
    [Function(nameof(ListDataSets))]
    public Task<IResult> ListDataSets(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "datasets")] HttpRequest request
    ) => replies.ToAsync(request, async cancel => Replies.Json(await statuses.ListAsync(cancel)));

    [Function(nameof(GetDataSet))]
    public Task<IResult> GetDataSet(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "datasets/{name}")] HttpRequest request,
        string name
    ) => replies.ToAsync(request, async cancel => Replies.Json(await statuses.ReadAsync(name, cancel)));

    [Function(nameof(PutDataSet))]
    public Task<IResult> PutDataSet(
        [HttpTrigger(AuthorizationLevel.Function, "put", Route = "datasets/{name}")] HttpRequest request,
        string name,
        [DurableClient] DurableTaskClient client
    ) => replies.ToAsync(request, async cancel =>
        {
            var (state, isNew) = await dataSets.PutRecipeAsync(name, await request.RecipeAsync(cancel), cancel);
            return isNew
                ? Replies.Json(await statuses.ReadAsync(name, cancel), StatusCodes.Status201Created)
                : await StartedAsync(client, state, StatusCodes.Status200OK, cancel);
        });

    [Function(nameof(DeleteDataSet))]
    public Task<IResult> DeleteDataSet(
        [HttpTrigger(AuthorizationLevel.Function, "delete", Route = "datasets/{name}")] HttpRequest request,
        string name,
        [DurableClient] DurableTaskClient client
    ) => replies.ToAsync(request, async cancel =>
        {
            await Orchestrations.ForgetAsync(client, await dataSets.RemoveAsync(name, cancel), cancel);
            return Results.NoContent();
        });

    [Function(nameof(PutFile))]
    public Task<IResult> PutFile(
        [HttpTrigger(AuthorizationLevel.Function, "put", Route = "datasets/{name}/files/{file}")] HttpRequest request,
        string name,
        string file,
        [DurableClient] DurableTaskClient client
    ) => replies.ToAsync(request, async cancel =>
        {
            var state = request.FilePart() is { } part
                ? await dataSets.PutPartAsync(name, file, part, request.Limited(ServiceLimits.PartBytes), cancel)
                : await dataSets.PutFileAsync(name, file, request.Limited(ServiceLimits.HttpUploadBytes), cancel);
            return state is null
                ? Results.NoContent()
                : await StartedAsync(client, state, StatusCodes.Status202Accepted, cancel);
        });

    [Function(nameof(PostBuild))]
    public Task<IResult> PostBuild(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "datasets/{name}/builds")] HttpRequest request,
        string name,
        [DurableClient] DurableTaskClient client
    ) => replies.ToAsync(request, async cancel =>
        {
            var state = await dataSets.RequestBuildAsync(name, cancel);
            return await StartedAsync(client, state, StatusCodes.Status202Accepted, cancel);
        });

    private async Task<IResult> StartedAsync(
        DurableTaskClient client,
        DataSetState state,
        int status,
        CancellationToken cancel
    )
    {
        await orchestrations.WakeAsync(client, state);
        return Replies.Json(await statuses.ReadAsync(state.Name, cancel), status);
    }
}
