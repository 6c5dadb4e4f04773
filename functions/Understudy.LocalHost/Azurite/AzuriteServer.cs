using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Understudy.LocalHost.Azurite;

/// <summary>A running Azurite. It saves and ends when this object is disposed, and when this process dies.</summary>
internal sealed partial class AzuriteServer : IAsyncDisposable
{
    public const string ConnectionFileName = "connection-string.txt";

    private readonly DataDirectory directory;
    private readonly Process process;
    private readonly Task<string> errors;

    private AzuriteServer(DataDirectory directory, Process process, AzuriteAccount account)
    {
        this.directory = directory;
        this.process = process;
        Account = account;
        errors = process.StandardError.ReadToEndAsync();
    }

    public AzuriteAccount Account { get; private set; }

    public static async Task<AzuriteServer> StartAsync(
        string dataDirectory,
        AzuriteAccount account,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        var directory = await DataDirectory.TakeAsync(dataDirectory, cancellation);
        AzuriteServer? server = null;
        try
        {
            string package = await AzuriteInstaller.EnsureAsync(say, cancellation);
            server = new AzuriteServer(directory, Launch(package, directory, account), account);
            await server.ReadPortsAsync(cancellation);
            directory.WritePrivate(
                ConnectionFileName,
                new MemoryStream(Encoding.UTF8.GetBytes(server.Account.ConnectionString))
            );
            return server;
        }
        catch
        {
            await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
            directory.Dispose();
            throw;
        }
    }

    /// <summary>Waits for as long as Azurite runs, and then tells why it ended.</summary>
    public async Task<HostingException> WaitForFailureAsync(CancellationToken cancellation)
    {
        await process.WaitForExitAsync(cancellation);
        return new HostingException(
            $"The storage emulator Azurite stopped with exit code {process.ExitCode}. {await errors}".Trim()
        );
    }

    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        process.Dispose();
        File.Delete(Path.Combine(directory.FullPath, ConnectionFileName));
        directory.Dispose();
    }

    private static Process Launch(string package, DataDirectory directory, AzuriteAccount account)
    {
        using var source = Embedded.Open("launch.js");

        // The ending makes it CommonJS even below a package.json that says otherwise.
        string launcher = directory.WritePrivate("launch.cjs", source);
        string[] arguments =
        [
            launcher,
            package,
            directory.FullPath,
            "--silent",
            "--skipApiVersionCheck",
            "--disableTelemetry",
            .. Listen("blob", account.BlobPort),
            .. Listen("queue", account.QueuePort),
            .. Listen("table", account.TablePort),
        ];
        return NodeTools.Start(
            "node",
            directory.FullPath,
            arguments,
            ("AZURITE_ACCOUNTS", $"{AzuriteAccount.Name}:{account.Key}")
        );
    }

    // Azurite would close idle connections sooner than the storage clients do, and so fail a request now and then.
    private static string[] Listen(string service, int port) =>
        [
            $"--{service}Host",
            "127.0.0.1",
            $"--{service}Port",
            port.ToString(CultureInfo.InvariantCulture),
            $"--{service}KeepAliveTimeout",
            "300",
        ];

    [GeneratedRegex(@"successfully listening at http://127\.0\.0\.1:(\d+)")]
    private static partial Regex Listening();

    private async Task ReadPortsAsync(CancellationToken cancellation)
    {
        List<int> ports = [];
        while (ports.Count < 3)
        {
            string line = await process.StandardOutput.ReadLineAsync(cancellation)
                ?? throw await WaitForFailureAsync(cancellation);
            if (Listening().Match(line) is { Success: true } match)
            {
                ports.Add(int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture));
            }
        }

        Account = Account with { BlobPort = ports[0], QueuePort = ports[1], TablePort = ports[2] };
        _ = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
    }
}
