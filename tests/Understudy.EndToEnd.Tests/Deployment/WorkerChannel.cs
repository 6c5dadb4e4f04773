using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http;
using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Deployment;

/// <summary>The host's end of the one gRPC stream that a Functions worker opens, with its messages as JSON.</summary>
internal sealed class WorkerChannel
{
    // A flag for compression, then the length.
    private const int FrameBytes = 5;

    private static readonly MessageDescriptor Message = (MessageDescriptor)
        Type.GetType(
                    "Microsoft.Azure.Functions.Worker.Grpc.Messages.StreamingMessage, "
                        + "Microsoft.Azure.Functions.Worker.Grpc"
                )!
            .GetProperty("Descriptor")!
            .GetValue(null)!;

    private readonly TaskCompletionSource<Stream> outgoing = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Channel<JsonNode> incoming = Channel.CreateUnbounded<JsonNode>();

    public async Task ServeAsync(HttpContext call)
    {
        call.Response.ContentType = "application/grpc";
        await call.Response.StartAsync();
        outgoing.SetResult(call.Response.Body);
        var frame = new byte[FrameBytes];
        while (true)
        {
            await call.Request.Body.ReadExactlyAsync(frame);
            var bytes = new byte[BinaryPrimitives.ReadInt32BigEndian(frame.AsSpan(1))];
            await call.Request.Body.ReadExactlyAsync(bytes);
            incoming.Writer.TryWrite(JsonNode.Parse(JsonFormatter.Default.Format(Message.Parser.ParseFrom(bytes)))!);
        }
    }

    public async Task SendAsync(string kind, object content)
    {
        var json = JsonSerializer.Serialize(new Dictionary<string, object> { [kind] = content });
        var bytes = Message.Parser.ParseJson(json).ToByteArray();
        byte[] framed = [.. new byte[FrameBytes], .. bytes];
        BinaryPrimitives.WriteInt32BigEndian(framed.AsSpan(1), bytes.Length);
        await (await outgoing.Task.WaitAsync(Wait.Limit)).WriteAsync(framed);
    }

    /// <summary>Sends <c>{kind}Request</c> and returns <c>{kind}Response</c>, which must be a success.</summary>
    public async Task<JsonNode> AskAsync(string kind, object request)
    {
        await SendAsync($"{kind}Request", request);
        while (true)
        {
            if ((await incoming.Reader.ReadAsync().AsTask().WaitAsync(Wait.Limit))[$"{kind}Response"] is { } response)
            {
                Assert.True((string?)response["result"]?["status"] == "Success", $"{response}");
                return response;
            }
        }
    }
}
