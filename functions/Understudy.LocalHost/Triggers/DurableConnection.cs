using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Grpc.Net.Client;
using Microsoft.Azure.WebJobs;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using Microsoft.DurableTask.Client.Grpc;
using Microsoft.DurableTask.Converters;
using Microsoft.Extensions.Logging;

namespace Understudy.LocalHost.Triggers;

/// <summary>
/// The app's Durable client: the stock gRPC client, connected to the Durable extension in this process.
/// </summary>
internal sealed class DurableConnection : IDisposable
{
    private readonly TaskCompletionSource<DurableTaskClient> client = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private GrpcChannel? channel;

    /// <summary>Serializes payloads as the isolated worker does.</summary>
    public static DataConverter Payloads { get; } =
        new JsonDataConverter(new JsonSerializerOptions { PropertyNameCaseInsensitive = true });

    /// <summary>Triggers can fire while the host is still starting, so they wait for the client.</summary>
    public Task<DurableTaskClient> Client => client.Task;

    public async Task ConnectAsync(IJobHost host, ILogger<GrpcDurableTaskClient> logger, CancellationToken cancellation)
    {
        var box = new StrongBox<string>();
        await host.CallAsync(
            nameof(DurableClientBinding.ReadDurableClientBinding),
            new Dictionary<string, object> { ["box"] = box },
            cancellation
        );
        string address = (string)JsonNode.Parse(box.Value!)!["rpcBaseUrl"]!;
        channel = GrpcChannel.ForAddress(address, new GrpcChannelOptions { MaxReceiveMessageSize = null });
        var options = new GrpcDurableTaskClientOptions { Channel = channel, DataConverter = Payloads };
        client.SetResult(new GrpcDurableTaskClient(nameof(Understudy), options, logger));
    }

    public void Dispose()
    {
        client.TrySetCanceled();
        channel?.Dispose();
    }
}
