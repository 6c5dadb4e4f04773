using System.Runtime.ExceptionServices;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Host;
using Microsoft.Azure.WebJobs.Host.Timers;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Understudy.Storage;

namespace Understudy.LocalHost.Triggers;

/// <summary>
/// Runs the blob and timer triggers in a WebJobs host of their own. Their listeners give up when storage stays away,
/// and would end the process; as in Azure, a new host then takes their place.
/// </summary>
internal sealed class StorageListeners(
    AppFunction[] functions,
    TriggerDispatcher dispatcher,
    IConfiguration settings,
    ILoggerFactory logs,
    IHostApplicationLifetime lifetime
) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(2);

    private readonly ILogger logger = logs.CreateLogger<StorageListeners>();
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool listening;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await base.StartAsync(cancellationToken);
        await started.Task.WaitAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var stopping = lifetime.ApplicationStopping;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await ListenAsync(stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                // A failure of the very first start is one of the settings, which no retry mends.
                if (started.TrySetException(error))
                {
                    return;
                }

                if (listening)
                {
                    logger.ListenersStopped(error);
                }

                listening = false;
                await Task.Delay(RestartDelay, stopping);
            }
        }
    }

    private async Task ListenAsync(CancellationToken stopping)
    {
        var hooks = new WebHooks();
        var failure = new ListenerFailure();
        var sources = functions
            .Where(function => function.Trigger is Microsoft.Azure.Functions.Worker.BlobTriggerAttribute)
            .Select(function => new EventGridStandIn(function, settings[StorageAccount.Connection]!, hooks))
            .ToArray();
        using var host = Build(hooks, failure);
        try
        {
            await Task.WhenAll(sources.Select(source => source.CreateContainerAsync(stopping)));
            await host.StartAsync(stopping);
            started.TrySetResult();
            while (true)
            {
                failure.Error?.Throw();
                await Task.WhenAll(sources.Select(source => source.AnnounceNewBlobsAsync(stopping)));
                listening = true;
                await Task.Delay(PollInterval, stopping);
            }
        }
        finally
        {
            await host.StopAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private IHost Build(WebHooks hooks, ListenerFailure failure) =>
        new HostBuilder()
            .ConfigureWebJobs(jobs =>
                jobs.AddAzureStorageCoreServices().AddAzureStorageBlobs().AddAzureStorageQueues().AddTimers()
            )
            .ConfigureAppConfiguration(configuration => configuration.AddConfiguration(settings))
            .ConfigureServices(services =>
                hooks.AddTo(
                    services
                        .AddSingleton(logs)
                        .AddSingleton<IHostLifetime, NoSignals>()
                        .AddSingleton<IWebJobsExceptionHandler>(failure)
                        .AddSingleton<ITypeLocator>(new WebJobsFunctions(functions, dispatcher))
                        // A killed host leaves its timers locked for these times, the shortest allowed.
                        .Configure<SingletonOptions>(locks =>
                            locks.ListenerLockPeriod = locks.ListenerLockRecoveryPollingInterval =
                                TimeSpan.FromSeconds(15)
                        )
                )
            )
            .Build();

    private sealed class ListenerFailure : IWebJobsExceptionHandler
    {
        public ExceptionDispatchInfo? Error { get; private set; }

        public Task OnTimeoutExceptionAsync(ExceptionDispatchInfo exceptionInfo, TimeSpan timeoutGracePeriod) =>
            OnUnhandledExceptionAsync(exceptionInfo);

        public Task OnUnhandledExceptionAsync(ExceptionDispatchInfo exceptionInfo)
        {
            Error = exceptionInfo;
            return Task.CompletedTask;
        }
    }
}
