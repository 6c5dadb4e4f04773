using System.Reflection;
using System.Text.Json;
using Azure.Storage.Blobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using Microsoft.DurableTask.Worker.Grpc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Newtonsoft.Json.Linq;

namespace Understudy.LocalHost.Triggers;

/// <summary>
/// Turns what a trigger delivers into a call of the app's function, and its outcome into what the trigger expects back.
/// </summary>
internal sealed class TriggerDispatcher(
    IServiceProvider services,
    DurableConnection durable,
    ILogger<TriggerDispatcher> logger
)
{
    public async Task<object?> RunAsync(AppFunction function, object value, CancellationToken cancellation)
    {
        await using var scope = services.CreateAsyncScope();
        if (function.Trigger is OrchestrationTriggerAttribute)
        {
            return GrpcOrchestrationRunner.LoadAndRun(
                (string)value,
                new Orchestrator(function, scope.ServiceProvider),
                services
            );
        }

        try
        {
            var client = await durable.Client.WaitAsync(cancellation);
            object?[] arguments = Array.ConvertAll(function.Parameters, parameter => parameter.ParameterType switch
                {
                    var type when type == typeof(CancellationToken) => cancellation,
                    var type when type == typeof(DurableTaskClient) => client,
                    _ => Bind(function, parameter, value),
                });
            object? result = await function.InvokeAsync(scope.ServiceProvider, arguments);
            return result is null ? null : new JRaw(DurableConnection.Payloads.Serialize(result));
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            logger.FunctionFailed(function.Name, error);
            throw AsWorkerFailure(error);
        }
    }

    private static object? Bind(AppFunction function, ParameterInfo parameter, object value) =>
        (function.Trigger, IsTrigger: parameter == function.TriggerParameter) switch
        {
            (ActivityTriggerAttribute, true) => DurableConnection.Payloads.Deserialize(
                (string?)value,
                parameter.ParameterType
            ),
            (TimerTriggerAttribute, true) => new TimerInfo
            {
                IsPastDue = ((Microsoft.Azure.WebJobs.TimerInfo)value).IsPastDue,
            },
            (BlobTriggerAttribute, true) when parameter.ParameterType == typeof(BlobClient) => value,
            _ => throw function.CannotBind(parameter),
        };

    // The Durable extension recovers an activity's exception from a message of this shape. That is no public contract:
    // the extension's version is pinned, and a test checks that an orchestrator sees the type and the message.
    private static InvalidOperationException AsWorkerFailure(Exception error)
    {
        var details = new
        {
            errorType = error.GetType().FullName,
            errorMessage = error.Message,
            stackTrace = error.StackTrace ?? "",
        };
        return new InvalidOperationException(
            $"Result: Failure\nException: {JsonSerializer.Serialize(details)}\nStack: "
        );
    }

    private sealed class Orchestrator(AppFunction function, IServiceProvider services) : ITaskOrchestrator
    {
        public Type InputType { get; } =
            function.Parameters.FirstOrDefault(p => p != function.TriggerParameter)?.ParameterType ?? typeof(object);

        public Type OutputType => typeof(object);

        public Task<object?> RunAsync(TaskOrchestrationContext context, object? input) =>
            function.InvokeAsync(
                services,
                Array.ConvertAll(function.Parameters, p => p == function.TriggerParameter ? context : input)
            );
    }
}
