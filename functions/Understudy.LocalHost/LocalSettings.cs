using Microsoft.Extensions.Configuration;

namespace Understudy.LocalHost;

/// <summary>
/// The host's settings. Later ones win: host.json, local.settings.sample.json, the local overrides, the environment.
/// </summary>
internal static class LocalSettings
{
    private const string Extensions = "AzureWebJobs:extensions";
    private const string Provider = $"{Extensions}:durableTask:storageProvider";

    private static readonly Dictionary<string, string?> Overrides = new()
    {
        // Azure bills each poll; Azurite only has to keep up, which one partition makes easier.
        [$"{Provider}:maxQueuePollingInterval"] = "00:00:00.050",
        [$"{Provider}:partitionCount"] = "1",
        [$"{Extensions}:queues:maxPollingInterval"] = "00:00:01",

        // How long the work of a killed host waits. Shorter ones make live work run twice, or are refused.
        [$"{Provider}:workItemQueueVisibilityTimeout"] = "00:00:10",
        [$"{Provider}:controlQueueVisibilityTimeout"] = "00:01:00",
        [$"{Extensions}:durableTask:useAppLease"] = "false",
    };

    public static void AddTo(IConfigurationBuilder configuration, string storage, int port)
    {
        configuration.Sources.Clear();
        configuration
            .AddInMemoryCollection(
                Read("host.json")
                    .AsEnumerable()
                    .Select(pair => KeyValuePair.Create($"AzureWebJobs:{pair.Key}", pair.Value))
            )
            .AddInMemoryCollection(
                Read("local.settings.sample.json").GetSection("Values").AsEnumerable(makePathsRelative: true)
            )
            .AddInMemoryCollection(Overrides)
            .AddEnvironmentVariables()
            .AddInMemoryCollection(
                new Dictionary<string, string?>
                {
                    ["AzureWebJobsStorage"] = storage,
                    ["FUNCTIONS_WORKER_RUNTIME"] = "dotnet-isolated",

                    // With this set, as some containers have it, the Durable extension believes that it runs in Azure.
                    ["CONTAINER_NAME"] = null,

                    // These two make the worker's id. A host that restarts on its port takes its leases back without
                    // waiting.
                    ["WEBSITE_CURRENT_STAMPNAME"] = Environment.MachineName,
                    ["RoleInstanceId"] = $"port-{port}",
                }
            );
    }

    private static IConfiguration Read(string name) =>
        new ConfigurationBuilder().AddJsonStream(Embedded.Open(name)).Build();
}
