using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Understudy.Storage;

namespace Understudy.Functions.Http;

internal sealed class HealthRoute(StorageAccount account, Replies replies)
{
    [Function(nameof(Health))]
    public Task<IResult> Health(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "health")] HttpRequest request
    ) => replies.ToAsync(request, async cancel =>
        {
            await account.CheckAsync(cancel);
            return Replies.Json(new { Status = "ok" });
        });
}
