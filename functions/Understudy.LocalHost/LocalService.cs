using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Understudy.Functions;
using Understudy.LocalHost.Azurite;
using Understudy.LocalHost.Http;
using Understudy.Storage;

namespace Understudy.LocalHost;

/// <summary>The Functions app running on this machine, with its storage.</summary>
internal sealed class LocalService : IAsyncDisposable
{
    // Activities compute on pool threads. Requests, and the renewal of those activities' leases, must not wait for
    // them.
    private const int SpareThreads = 8;

    // Durable work that is still running by then is picked up again after the next start.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly Socket socket;
    private AzuriteServer? azurite;
    private IHost? host;

    private LocalService(Socket socket)
    {
        this.socket = socket;
        var bound = (IPEndPoint)socket.LocalEndPoint!;
        bool everywhere = bound.Address.Equals(IPAddress.Any) || bound.Address.Equals(IPAddress.IPv6Any);
        Address = new Uri($"http://{new IPEndPoint(everywhere ? IPAddress.Loopback : bound.Address, bound.Port)}/");
    }

    public Uri Address { get; }

    /// <summary>Starts the app's functions, or those of the given types; it returns once the routes answer.</summary>
    public static async Task<LocalService> StartAsync(
        ServeOptions options,
        Action<string> say,
        CancellationToken cancellation,
        IEnumerable<Type>? functionTypes = null
    )
    {
        var access = new AccessPolicy(
            options.EndPoint.Address,
            Environment.GetEnvironmentVariable(AccessPolicy.KeyVariable),
            Environment.GetEnvironmentVariable(AccessPolicy.ReadKeyVariable)
        );
        HttpClient.DefaultProxy = new DirectToLoopback(HttpClient.DefaultProxy);
        ThreadPool.GetMinThreads(out int workers, out int completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + SpareThreads), completionPorts);
        var service = new LocalService(ListenSocket.Open(options.EndPoint));
        try
        {
            if (options.Storage is null)
            {
                service.azurite = await AzuriteServer.StartAsync(
                    options.DataDirectory,
                    AzuriteAccount.Fresh(),
                    say,
                    cancellation
                );
            }

            string storage = options.Storage ?? service.azurite!.Account.ConnectionString;
            var functions = AppFunction.In(functionTypes ?? typeof(Services).Assembly.GetTypes());
            service.host = FunctionsHost.Build(functions, service.socket, storage, access, options.Log);
            await CheckStorageAsync(service.host.Services, cancellation);
            await service.host.StartAsync(cancellation);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Serves until cancelled, or fails if the host's own Azurite ends first.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        if (azurite is not null)
        {
            throw await azurite.WaitForFailureAsync(cancellation);
        }

        await Task.Delay(Timeout.Infinite, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (host is not null)
        {
            await Task.Run(StopHostAsync).WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        socket.Dispose();
        await (azurite?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    // The triggers would retry an unreachable account for minutes, in silence.
    private static async Task CheckStorageAsync(IServiceProvider services, CancellationToken cancellation)
    {
        try
        {
            await services.GetRequiredService<StorageAccount>().CheckAsync(cancellation);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InvalidInputException(
                "--storage must be the connection string of a storage account.",
                inner: error
            );
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var cause = error is AggregateException { InnerException: { } firstTry } ? firstTry : error;
            throw new HostingException($"The storage account cannot be used: {cause.Message.Split('\n')[0]}", error);
        }
    }

    private async Task StopHostAsync()
    {
        await host!.StopAsync();
        host.Dispose();
    }
}
