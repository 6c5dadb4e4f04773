using System.Text.RegularExpressions;
using Understudy.LocalHost.Azurite;

namespace Understudy.EndToEnd.Tests.Harness;

/// <summary>
/// A real <c>understudy serve</c> process on a free loopback port. Settings reach it as environment variables.
/// </summary>
public sealed partial class Server : IAsyncDisposable
{
    private readonly Emulator? storage;
    private readonly TempFolder folder = new();
    private readonly (string Name, string Value)[] settings;
    private readonly List<CommandProcess> runs = [];

    private Server(Emulator? storage, (string, string)[] settings) =>
        (this.storage, this.settings) = (storage, settings);

    /// <summary>The root, such as http://127.0.0.1:1234/. It stays the same across restarts.</summary>
    public Uri Address { get; private set; } = new("http://127.0.0.1:0/");

    public ApiClient Api { get; private set; } = null!;

    /// <summary>All that it wrote, in all its runs.</summary>
    public string Log => string.Concat(runs.Select(run => run.Log));

    public CommandProcess Process => runs[^1];

    public string DataDirectory => storage?.DataDirectory ?? folder.Path;

    public string ConnectionString =>
        storage?.ConnectionString ?? File.ReadAllText(Path.Combine(DataDirectory, AzuriteServer.ConnectionFileName));

    /// <summary>Starts a host that runs its own Azurite.</summary>
    public static Task<Server> StartAsync(params (string Name, string Value)[] settings) => StartAsync(null, settings);

    /// <summary>Starts a host on the given storage. Hosts on one emulator share a task hub.</summary>
    public static async Task<Server> StartAsync(Emulator? storage, params (string Name, string Value)[] settings)
    {
        var server = new Server(storage, settings);
        try
        {
            await server.StartAgainAsync();
            server.Api = new ApiClient(server.Address);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// Starts it on the port and data that it had, after <see cref="KillAsync"/> or <see cref="StopAsync"/>.
    /// </summary>
    public async Task StartAgainAsync()
    {
        string[] data = storage is null ? ["--data-dir", folder.Path] : ["--storage", storage.ConnectionString];
        runs.Add(CommandProcess.Understudy(["serve", "--port", $"{Address.Port}", .. data], settings));
        await Wait.UntilAsync("the host to start", () => Process.HasExited || Serving().IsMatch(Process.Output));
        if (Process.HasExited)
        {
            Assert.Fail($"serve exited with {await Process.ExitAsync()}: {Process.Log}");
        }

        Address = new Uri(Serving().Match(Process.Output).Groups[1].Value);
    }

    /// <summary><c>kill -9</c>.</summary>
    public Task<int> KillAsync() => Process.KillAsync();

    /// <summary>SIGTERM; gives the exit code.</summary>
    public Task<int> StopAsync() => Process.TerminateAsync();

    public async ValueTask DisposeAsync()
    {
        Api?.Dispose();
        foreach (var run in runs)
        {
            await run.DisposeAsync();
        }

        TestContext.Current.TestOutputHelper?.WriteLine(Log);

        // The directory is free once the host's own Azurite has followed it.
        (await LocalHost.Azurite.DataDirectory.TakeAsync(folder.Path, CancellationToken.None)).Dispose();
        folder.Dispose();
    }

    [GeneratedRegex(@"serving at (\S+)")]
    private static partial Regex Serving();
}
