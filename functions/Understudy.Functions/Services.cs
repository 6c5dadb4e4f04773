using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Understudy.Functions.Http;
using Understudy.Functions.Orchestration;
using Understudy.Storage;
using Understudy.Storage.Blobs;
using Understudy.Storage.Deletions;
using Understudy.Storage.Jobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.Functions;

/// <summary>What the functions need, registered alike by the worker and by the local host.</summary>
internal static class Services
{
    public static IServiceCollection AddUnderstudy(this IServiceCollection services, IConfiguration configuration) =>
        services
            .AddSingleton(ServiceSettings.Read(key => configuration[key]))
            .AddSingleton(_ => StorageAccount.Connect(key => configuration[key]))
            .AddSingleton<WorkerCache>()
            .AddSingleton<DataBlobs>()
            .AddSingleton<Shards>()
            .AddSingleton<RecipeFit>()
            .AddSingleton<StateStore>()
            .AddSingleton<DropBox>()
            .AddSingleton<BucketTable>()
            .AddSingleton<DataSets>()
            .AddSingleton<LiveDataSets>()
            .AddSingleton<SummaryBlobs>()
            .AddSingleton<Answers>()
            .AddSingleton<Statuses>()
            .AddSingleton<Receipts>()
            .AddSingleton<Scheduler>()
            .AddSingleton<Repair>()
            .AddSingleton<JobRunner>()
            .AddSingleton<Ingestion>()
            .AddSingleton<Purge>()
            .AddSingleton<Preparation>()
            .AddSingleton<SharedNodes>()
            .AddSingleton<BuildSteps>()
            .AddSingleton<Sweeper>()
            .AddSingleton<Orchestrations>()
            .AddSingleton<Replies>();
}
