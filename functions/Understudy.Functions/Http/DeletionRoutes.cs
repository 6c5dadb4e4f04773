using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Understudy.Functions.Orchestration;
using Understudy.Selecting;
using Understudy.Storage;
using Understudy.Storage.Deletions;
using Understudy.Storage.Serving;

namespace Understudy.Functions.Http;

internal sealed class DeletionRoutes(Receipts receipts, Answers answers, Orchestrations orchestrations, Replies replies)
{
    [Function(nameof(PostDeletions))]
    public Task<IResult> PostDeletions(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "datasets/{name}/deletions")] HttpRequest request,
        string name,
        [DurableClient] DurableTaskClient client
    ) => replies.ToAsync(request, async cancel =>
        {
            var began = Stopwatch.GetTimestamp();
            using var body = await request.JsonAsync(ServiceLimits.JsonBodyBytes, ["ids"], cancel);
            var (receipt, now) = await receipts.IssueAsync(name, Request.KeysOf(body.Ids("ids")), cancel);
            var waking =
                now.Tombstones.Requests > now.State.Erased
                    ? orchestrations.WakeAsync(client, now.State)
                    : Task.CompletedTask;
            var answer = await answers.AfterDeletionAsync(now, cancel);
            await waking;
            Telemetry.AnswerTime.Record(
                Stopwatch.GetElapsedTime(began).TotalSeconds,
                Telemetry.DataSet(name),
                new("route", "deletions")
            );
            return Replies.Of(answer, json => json.WriteString("receipt", receipt));
        });

    [Function(nameof(GetReceipt))]
    public Task<IResult> GetReceipt(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "datasets/{name}/deletions/{receipt}")]
            HttpRequest request,
        string name,
        string receipt
    ) =>
        replies.ToAsync(request, async cancel =>
            Replies.Json(
                new
                {
                    Receipt = receipt,
                    State = await receipts.IsErasedAsync(name, receipt, cancel) ? "erased" : "withheld",
                }
            )
        );
}
