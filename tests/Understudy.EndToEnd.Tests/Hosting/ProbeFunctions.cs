using System.Collections.Concurrent;
using Azure.Storage.Blobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

#pragma warning disable DF0203 // The local host brings an analyzer that knows only in-process Durable clients.

namespace Understudy.EndToEnd.Tests.Hosting;

/// <summary>A small Functions app that reports what the local host gives it.</summary>
internal static class ProbeFunctions
{
    public static ConcurrentQueue<string> Events { get; } = new();

    [Function(nameof(Run))]
    public static async Task<IResult> Run(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "run/{orchestrator}")] HttpRequest request,
        string orchestrator,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        var input = await request.ReadFromJsonAsync<Note>(cancellation);
        string id = await client.ScheduleNewOrchestrationInstanceAsync(orchestrator, input, cancellation);
        var done = await client.WaitForInstanceCompletionAsync(id, getInputsAndOutputs: true, cancellation);
        return Results.Text(done.SerializedOutput);
    }

    [Function(nameof(Crash))]
    public static IResult Crash(
        [HttpTrigger(AuthorizationLevel.Function, "get", Route = "crash")] HttpRequest request
    ) => throw new InvalidOperationException($"Cannot handle {request.QueryString}");

    [Function(nameof(FanOut))]
    public static async Task<Note[]> FanOut([OrchestrationTrigger] TaskOrchestrationContext context, Note input) =>
        await Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(i =>
                    context.CallActivityAsync<Note>(nameof(Echo), input with { Number = input.Number + (ulong)i })
                )
        );

    [Function(nameof(Retry))]
    public static async Task<string[]> Retry([OrchestrationTrigger] TaskOrchestrationContext context, Note input)
    {
        try
        {
            await context.CallActivityAsync(
                nameof(Fail),
                input,
                TaskOptions.FromRetryPolicy(new RetryPolicy(2, TimeSpan.FromMilliseconds(1)))
            );
            return [];
        }
        catch (TaskFailedException failed)
        {
            return [failed.FailureDetails.ErrorType, failed.FailureDetails.ErrorMessage];
        }
    }

    [Function(nameof(Echo))]
    public static Task<Note> Echo([ActivityTrigger] Note input) => Task.FromResult(input);

    [Function(nameof(Fail))]
    public static Task Fail([ActivityTrigger] Note input)
    {
        Events.Enqueue("attempt");
        throw new FormatException(input.Text);
    }

    [Function(nameof(Dropped))]
    public static void Dropped(
        [BlobTrigger("uploads/{name}/{file}", Source = BlobTriggerSource.EventGrid)] BlobClient blob
    ) => Events.Enqueue(blob.Name);

    [Function(nameof(Tick))]
    public static void Tick([TimerTrigger("* * * * * *")] TimerInfo timer) => Events.Enqueue(timer.GetType().Name);

    internal sealed record Note(string Text, ulong Number);
}
