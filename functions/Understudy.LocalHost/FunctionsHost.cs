using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Microsoft.DurableTask.Client.Grpc;
using Microsoft.DurableTask.Worker;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Understudy.Functions;
using Understudy.LocalHost.Http;
using Understudy.LocalHost.Triggers;
using Worker = Microsoft.Azure.Functions.Worker;

namespace Understudy.LocalHost;

/// <summary>
/// Puts together the Durable engine, the blob and timer triggers, and Kestrel. They start in that order.
/// </summary>
internal static class FunctionsHost
{
    public static IHost Build(
        AppFunction[] functions,
        Socket socket,
        string storage,
        AccessPolicy access,
        LogDetail log
    )
    {
        var routes = functions.Where(function => function.Trigger is Worker.HttpTriggerAttribute).ToArray();
        var endPoint = (IPEndPoint)socket.LocalEndPoint!;
        return new HostBuilder()
            .ConfigureWebJobs(jobs => jobs.AddAzureStorageCoreServices().AddDurableTask())
            .ConfigureAppConfiguration(configuration => LocalSettings.AddTo(configuration, storage, endPoint.Port))
            .ConfigureLogging(logging => HostLog.Configure(logging, log))
            .ConfigureServices(
                (context, services) =>
                    AddTriggers(services.AddUnderstudy(context.Configuration), [.. functions.Except(routes)])
            )
            .ConfigureWebHost(
                web =>
                    web.UseKestrelCore()
                        .UseSockets(sockets => sockets.CreateBoundListenSocket = _ => socket)
                        .ConfigureKestrel(kestrel =>
                        {
                            kestrel.Listen(endPoint);
                            kestrel.AddServerHeader = false;

                            // Each route has a limit of its own, and names it when it refuses.
                            kestrel.Limits.MaxRequestBodySize = null;
                        })
                        .ConfigureServices(services =>
                            services.AddRoutingCore().AddSingleton(access).AddSingleton<HttpFunctions>()
                        )
                        .Configure(app => app.ApplicationServices.GetRequiredService<HttpFunctions>().Map(app, routes)),
                web => web.SuppressEnvironmentConfiguration = true
            )
            .Build();
    }

    private static void AddTriggers(IServiceCollection services, AppFunction[] functions)
    {
        var durable = Array.FindAll(functions, f =>
            f.Trigger is Worker.OrchestrationTriggerAttribute or Worker.ActivityTriggerAttribute
        );
        new WebHooks().AddTo(services);
        services
            .AddSingleton<IHostLifetime, NoSignals>()
            .AddSingleton<DurableConnection>()
            .AddSingleton<TriggerDispatcher>()
            .AddSingleton<ITypeLocator>(provider => new WebJobsFunctions(
                durable,
                provider.GetRequiredService<TriggerDispatcher>(),
                typeof(DurableClientBinding)
            ))
            .AddSingleton(provider => new DurableTaskShimFactory(
                new DurableTaskWorkerOptions { DataConverter = DurableConnection.Payloads },
                provider.GetRequiredService<ILoggerFactory>()
            ))
            .AddHostedService<ClientStarter>()
            .AddHostedService(provider =>
                ActivatorUtilities.CreateInstance<StorageListeners>(provider, [functions.Except(durable).ToArray()])
            );
    }

    private sealed class ClientStarter(DurableConnection durable, IJobHost jobs, ILogger<GrpcDurableTaskClient> logger)
        : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) =>
            durable.ConnectAsync(jobs, logger, cancellationToken);

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
