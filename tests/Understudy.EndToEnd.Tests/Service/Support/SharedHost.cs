using Understudy.EndToEnd.Tests.Harness;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>
/// One host for the tests that neither stop it nor need other settings. Its shards are small, so that a small file has
/// several.
/// </summary>
public sealed class SharedHost : IAsyncLifetime
{
    public Server Server { get; private set; } = null!;

    internal Backstage Backstage => field ??= new(Server.ConnectionString);

    public async ValueTask InitializeAsync() =>
        Server = await Server.StartAsync(
            ("ShardRows", "200"),
            ("PurgeDelaySeconds", "0"),
            ("RebuildSchedule", "0 0 0 29 2 *")
        );

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    internal DataSet NewDataSet() => DataSet.On(Server);

    internal Task<DataSet> BuildAsync(IEnumerable<object> rows, string recipeChanges = "{}") =>
        NewDataSet().WithAsync(Sample.Recipe(recipeChanges), Sample.Csv(rows));

    internal Task<StorageScan> ScanAsync() => StorageScan.OfAsync(Server.ConnectionString);
}

[CollectionDefinition(nameof(SharedHost))]
public sealed class OnSharedHost : ICollectionFixture<SharedHost>;
