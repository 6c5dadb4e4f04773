using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Understudy.EndToEnd.Tests.Harness;

/// <summary>Relays the ports of an emulator on loopback, and can hold all requests back.</summary>
public sealed class StorageGate : IDisposable
{
    private readonly List<TcpListener> listeners = [];
    private volatile TaskCompletionSource opened = new();

    public StorageGate(string connectionString)
    {
        Open();
        ConnectionString = Regex.Replace(connectionString, @"(?<=127\.0\.0\.1:)\d+", port =>
            $"{Listen(int.Parse(port.Value, null))}"
        );
    }

    public string ConnectionString { get; }

    public void Close() => opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Open() => opened.SetResult();

    public void Dispose() => listeners.ForEach(listener => listener.Dispose());

    private int Listen(int target)
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listeners.Add(listener);
        listener.Start();
        _ = AcceptAsync(listener, target);
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task AcceptAsync(TcpListener listener, int target)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(), target);
        }
    }

    private async Task RelayAsync(TcpClient accepted, int target)
    {
        using var client = accepted;
        using var storage = new TcpClient();
        await storage.ConnectAsync(IPAddress.Loopback, target);
        await Task.WhenAny(
            ForwardAsync(client.GetStream(), storage.GetStream()),
            storage.GetStream().CopyToAsync(client.GetStream())
        );
    }

    private async Task ForwardAsync(Stream from, Stream to)
    {
        var buffer = new byte[16 << 10];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            await opened.Task;
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
