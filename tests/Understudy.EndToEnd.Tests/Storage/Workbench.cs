using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Understudy.Functions;
using Understudy.Primitives;
using Understudy.Rows;
using Understudy.Storage;
using Understudy.Storage.Deletions;
using Understudy.Storage.Jobs;
using Understudy.Storage.Serving;
using Understudy.Storage.State;

namespace Understudy.EndToEnd.Tests.Storage;

/// <summary>
/// The service's parts without a host, so that a test decides when each step runs. Without a cache, every step reads
/// storage.
/// </summary>
internal sealed class Workbench(string connectionString, string name, int cacheMegabytes = 0) : IDisposable
{
    private readonly ServiceProvider services = new ServiceCollection()
        .AddLogging()
        .AddUnderstudy(
            new ConfigurationBuilder()
                .AddInMemoryCollection([new(StorageAccount.Connection, connectionString)])
                .AddInMemoryCollection([
                    new("ShardRows", "100"),
                    new("PurgeDelaySeconds", "0"),
                    new("CacheMegabytes", $"{cacheMegabytes}"),
                ])
                .Build()
        )
        .BuildServiceProvider();

    public string Name => name;

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    public async Task<DataSetState> StateAsync() => (await Get<StateStore>().ReadAsync(name, default))!;

    public async Task UploadAsync(string recipe, byte[] data, string file = "rows.csv")
    {
        await Get<DataSets>().PutRecipeAsync(name, Recipe.Parse(recipe), default);
        await Get<DataSets>().PutFileAsync(name, file, new MemoryStream(data), default);
    }

    public Task<(string Receipt, Snapshot Now)> DeleteAsync(string id) =>
        Get<Receipts>().IssueAsync(name, [Hashing.Key(id)], default);

    public async Task<RunRef> ClaimAsync()
    {
        var state = await StateAsync();
        return (await Get<Scheduler>().ClaimAsync(state, state.Run?.Instance, default))!;
    }

    /// <summary>
    /// Does all jobs as an orchestration would, each step so many times. Returns the steps, to be delivered again.
    /// </summary>
    public async Task<List<Func<Task>>> WorkAsync(int deliveries = 1)
    {
        var (run, build, steps) = (await ClaimAsync(), Get<BuildSteps>(), new List<Func<Task>>());
        async Task<T> CallAsync<T>(Func<Task<T>> step)
        {
            await DoAsync(step, deliveries - 1);
            return await step();
        }

        async Task DoAsync(Func<Task> step, int times)
        {
            steps.Add(step);
            for (var time = 0; time < times; time++)
            {
                await step();
            }
        }

        async Task EachAsync<T>(IEnumerable<T> inputs, Func<T, CancellationToken, Task> step)
        {
            foreach (var input in inputs)
            {
                await DoAsync(() => step(input, default), deliveries);
            }
        }

        Task<Assignment?> NextAsync(int last) => CallAsync(() => Get<Scheduler>().NextAsync(run, last, default));

        for (var last = 0; await NextAsync(last) is { Job: { } job } assignment; last = job.Number)
        {
            IEnumerable<JobPart> Parts(int count) => Enumerable.Range(0, count).Select(part => new JobPart(job, part));
            await EachAsync(
                Parts(assignment.Parts),
                assignment.Kind switch
                {
                    JobKind.Ingest => Get<Ingestion>().StoreAsync,
                    JobKind.Purge => Get<Purge>().RewriteAsync,
                    _ => Get<Preparation>().RunAsync,
                }
            );
            await EachAsync(assignment.Kind == JobKind.Purge ? [job] : Array.Empty<JobRef>(), Get<Purge>().FinishAsync);
            var next = assignment.Kind == JobKind.Build ? await CallAsync(() => build.StartAsync(job, default)) : null;
            while (next is { Plan.Tasks.Length: > 0 } round)
            {
                await EachAsync(round.Plan.Tasks.Select(task => new JobTask(job, task)), build.RunAsync);
                next = await CallAsync(() => build.FoldAsync(round, default));
            }

            if (next is not null)
            {
                await EachAsync([next], build.PublishAsync);
            }
        }

        return steps;
    }

    public void Dispose() => services.Dispose();
}
