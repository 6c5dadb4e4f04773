using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Understudy.Storage;
using Understudy.Storage.Serving;
using Understudy.Summaries;

namespace Understudy.Functions.Http;

/// <summary>The routes that read the current summary. None of them changes anything.</summary>
internal sealed class SummaryRoutes(Answers answers, BucketTable buckets, Replies replies)
{
    /// <summary>
    /// One function for both methods, so that its function key is a key for reading selections and nothing else.
    /// </summary>
    [Function(nameof(Selection))]
    public Task<IResult> Selection(
        [HttpTrigger(AuthorizationLevel.Function, "get", "post", Route = "datasets/{name}/selection")]
            HttpRequest request,
        string name
    ) => replies.ToAsync(request, async cancel =>
        {
            var began = Stopwatch.GetTimestamp();
            using var body = HttpMethods.IsPost(request.Method)
                ? await request.JsonAsync(ServiceLimits.JsonBodyBytes, JsonBody.QuestionKeys, cancel)
                : null;
            var answer = await answers.SelectAsync(name, body?.Question() ?? new(), cancel);

            Telemetry.AnswerTime.Record(
                Stopwatch.GetElapsedTime(began).TotalSeconds,
                Telemetry.DataSet(name),
                new("route", "selection")
            );
            return Replies.Of(answer);
        });

    [Function(nameof(GetBuckets))]
    public Task<IResult> GetBuckets(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "datasets/{name}/buckets")] HttpRequest request,
        string name
    ) => replies.ToAsync(request, async cancel => Replies.Json(await buckets.ReadAsync(name, cancel)));

    [Function(nameof(GetSummary))]
    public Task<IResult> GetSummary(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "datasets/{name}/summary")] HttpRequest request,
        string name
    ) =>
        replies.ToAsync(request, async cancel =>
            Results.Bytes(
                (await answers.SurvivingAsync(name, cancel)).ToBytes(),
                "application/octet-stream",
                $"{name}.summary"
            )
        );

    [Function(nameof(GetPicture))]
    public Task<IResult> GetPicture(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "datasets/{name}/picture")] HttpRequest request,
        string name
    ) => replies.ToAsync(request, async cancel =>
        {
            var summary = await answers.SurvivingAsync(name, cancel, withReserve: request.Query["reserve"] == "true");
            var picture = summary.Picture();
            return Replies.Json(
                new
                {
                    picture.Kind,
                    summary.Version,
                    Points = picture.Points.Select(point => new
                    {
                        point.Id,
                        point.X,
                        point.Y,
                    }),
                    Reference = picture.Reference.Select(point => new[] { point.X, point.Y }),
                    Proportions = Proportion.Of(summary.Contents),
                }
            );
        });
}
