using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Azure.Functions.Worker;
using NCrontab;
using Understudy.EndToEnd.Tests.Harness;
using Understudy.Functions;
using Understudy.LocalHost;
using Understudy.Storage;

namespace Understudy.EndToEnd.Tests.Deployment;

public sealed class DeploymentTests(Templates templates) : IClassFixture<Templates>
{
    private static readonly AppFunction[] Functions = AppFunction.In(typeof(Services).Assembly.GetTypes());

    private static readonly string[] Schedules =
    [
        .. Functions
            .Select(function => function.Trigger)
            .OfType<TimerTriggerAttribute>()
            .Select(timer => timer.Schedule.Trim('%'))
            .Order(),
    ];

    private static string Manual => File.ReadAllText(Repository.PathOf("docs/deployment.md"));

    private JsonNode App => templates["Microsoft.Web/sites"]["properties"]!;

    [Fact]
    public void Bicep_BuildsWithoutAWarning() => Assert.Equal("", templates.Diagnostics);

    [Fact]
    public async Task Bicep_WithAMisspelledProperty_WouldWarn()
    {
        using var folder = new TempFolder();
        string source = await File.ReadAllTextAsync(Repository.PathOf("infra-bicep/modules/storage.bicep"));
        await File.WriteAllTextAsync(
            folder.PathOf("typo.bicep"),
            source.Replace("allowSharedKeyAccess", "allowSharedKeyAcces")
        );

        Assert.Contains("allowSharedKeyAcces", (await Templates.BuildAsync(folder.PathOf("typo.bicep"))).Diagnostics);
    }

    [Fact]
    public void Storage_HasTheCodesContainersAndKeepsNoErasedCopies()
    {
        var account = templates["Microsoft.Storage/storageAccounts"]["properties"]!;
        var blobs = templates["Microsoft.Storage/storageAccounts/blobServices"]["properties"]!;
        JsonNode?[] switches =
        [
            account["allowSharedKeyAccess"],
            account["allowBlobPublicAccess"],
            blobs["isVersioningEnabled"],
            blobs["deleteRetentionPolicy"]!["enabled"],
            blobs["containerDeleteRetentionPolicy"]!["enabled"],
        ];

        Assert.All(switches, setting => Assert.False((bool?)setting));
        Assert.Equal(
            [StorageAccount.UploadsContainer, StorageAccount.DataContainer],
            templates.Variable("containers")[..2]
        );
        Assert.Equal([StorageAccount.DeletionsTable, StorageAccount.BucketsTable], templates.Variable("tables"));
    }

    [Fact]
    public void AppSettings_AreTheOnesThatTheCodeReads()
    {
        var settings = App["siteConfig"]!["appSettings"]!
            .AsArray()
            .ToDictionary(pair => (string)pair!["name"]!, pair => (string)pair!["value"]!);
        HashSet<string> read = [];

        // Making the clients sends nothing, and asks for no token.
        var account = StorageAccount.Connect(key =>
        {
            string name = key.Replace(":", "__");
            read.Add(name);
            return !settings.TryGetValue(name, out string? value) ? null
                : name.EndsWith("Uri", StringComparison.Ordinal) ? "https://127.0.0.1:1/a"
                : value;
        });

        string[] readByTheHost =
        [
            "APPLICATIONINSIGHTS_CONNECTION_STRING",
            "FUNCTIONS_REQUEST_BODY_SIZE_LIMIT",
            $"{StorageAccount.Connection}__queueServiceUri",
        ];
        Assert.False(account.Data.CanGenerateSasUri);
        Assert.Equal(Schedules, settings.Keys.Except(read).Except(readByTheHost).Order());
        Assert.All(readByTheHost, name => Assert.Contains(name, settings));
        Assert.Equal($"{Environment.Version.Major}.0", (string?)App["functionAppConfig"]!["runtime"]!["version"]);
    }

    [Fact]
    public void SampleSettings_AreTheOnesThatTheCodeNeeds()
    {
        var sample = JsonNode.Parse(File.ReadAllText(Repository.PathOf("local.settings.sample.json")))![
            "Values"
        ]!.AsObject();

        Assert.Equal(
            Schedules.Concat([StorageAccount.Connection, "FUNCTIONS_WORKER_RUNTIME"]).Order(),
            sample.Select(pair => pair.Key).Order()
        );
        Assert.Equal(
            (string?)App["functionAppConfig"]!["runtime"]!["name"],
            (string?)sample["FUNCTIONS_WORKER_RUNTIME"]
        );
    }

    [Fact]
    public void UploadEvents_GoFromTheTriggersContainerToItsFunction()
    {
        var function = Functions.Single(function => function.Trigger is BlobTriggerAttribute);
        string container = ((BlobTriggerAttribute)function.Trigger).BlobPath.Split('/')[0];
        var subscription = templates["Microsoft.EventGrid/systemTopics/eventSubscriptions"]["properties"]!;

        Assert.Contains(
            $"?functionName=Host.Functions.{function.Name}&",
            (string?)subscription["destination"]!["properties"]!["endpointUrl"]
        );
        Assert.Equal(
            $"/blobServices/default/containers/{container}/",
            (string?)subscription["filter"]!["subjectBeginsWith"]
        );
    }

    [Fact]
    public void Metadata_GivesAzureTheFunctionsThatTheLocalHostRuns()
    {
        var triggers = JsonNode
            .Parse(File.ReadAllText(Path.Combine(AppOutput.Folder, "functions.metadata")))!
            .AsArray()
            .ToDictionary(
                function => (string)function!["name"]!,
                function =>
                    function!["bindings"]!
                        .AsArray()
                        .Single(binding => ((string)binding!["type"]!).EndsWith("Trigger", StringComparison.Ordinal))!
            );

        Assert.Equal(Functions.Select(function => function.Name).Order(), triggers.Keys.Order());
        Assert.All(Functions, function =>
        {
            var binding = triggers[function.Name];
            Assert.Equal(function.Trigger.GetType().Name, $"{binding["type"]}Attribute", ignoreCase: true);
            Assert.Equal((function.Trigger as HttpTriggerAttribute)?.Route, (string?)binding["route"]);
            Assert.Equal((function.Trigger as TimerTriggerAttribute)?.Schedule, (string?)binding["schedule"]);
            Assert.Equal(function.Trigger is BlobTriggerAttribute ? "EventGrid" : null, (string?)binding["source"]);
            if ((string?)binding["route"] is { } route && route.StartsWith("datasets", StringComparison.Ordinal))
            {
                Assert.Equal("Function", (string?)binding["authLevel"]);
            }
        });
    }

    [Fact]
    public void AzureYaml_NamesTheAppAndUsesOnlyTheTemplatesOutputs()
    {
        string yaml = File.ReadAllText(Repository.PathOf("azure.yaml"));
        string main = File.ReadAllText(Repository.PathOf("infra-bicep/main.bicep"));
        var service = Regex.Match(yaml, @"services:\s+(\w+):\s+project: (\S+)").Groups;

        Assert.Contains($"'azd-service-name', '{service[1]}'", (string?)templates["Microsoft.Web/sites"]["tags"]);
        Assert.StartsWith(Repository.PathOf(service[2].Value), AppOutput.Folder);
        Assert.Equal(
            File.ReadAllText(Repository.PathOf("host.json")),
            File.ReadAllText(Path.Combine(AppOutput.Folder, "host.json"))
        );
        Assert.All(Regex.Matches(yaml, @"UNDERSTUDY_\w+|AZURE_RESOURCE_GROUP"), name =>
            Assert.Contains($"output {name} ", main)
        );
    }

    [Fact]
    public void HttpConcurrency_IsSetByTheTemplate() =>
        Assert.Equal(
            "[parameters('httpConcurrency')]",
            (string?)App["functionAppConfig"]!["scaleAndConcurrency"]!["triggers"]?["http"]?["perInstanceConcurrency"]
        );

    // Flex Consumption bills each run for at least a second of the instance's whole memory.
    [Fact]
    public void Timers_AsDeployed_CostAnIdleAppWhatTheManualSays()
    {
        var month = new DateTime(2026, 4, 1).AddSeconds(-1);
        int RunsOf(string schedule) =>
            CrontabSchedule
                .Parse((string)templates.Default(schedule)!, new() { IncludingSeconds = true })
                .GetNextOccurrences(month, month.AddDays(30))
                .Count();

        var runs = RunsOf("upkeepSchedule") + RunsOf("rebuildSchedule");
        var gigabyteSeconds = runs * (int)templates.Default("instanceMemoryMB")! / 1024;

        Assert.Contains(FormattableString.Invariant($"{gigabyteSeconds:N0} GB-s"), Manual);
    }

    // The host lends this assembly to the extensions, and refuses them if its own is of a lower major version.
    [Fact]
    public void Extensions_NeedTheHostThatTheManualNames()
    {
        var dependencies = File.ReadAllText(Path.Combine(AppOutput.Folder, ".azurefunctions", "function.deps.json"));
        var major = Regex.Match(dependencies, @"""System\.Memory\.Data/(\d+)\.").Groups[1].Value;

        Assert.Contains($"System.Memory.Data {major},", Manual);
    }

    [Fact]
    public void App_HasTheSecretsIdThatAzdWouldOtherwiseAdd() =>
        Assert.NotEmpty(
            XDocument
                .Load(Repository.PathOf("functions/Understudy.Functions/Understudy.Functions.csproj"))
                .Descendants("UserSecretsId")
        );
}
