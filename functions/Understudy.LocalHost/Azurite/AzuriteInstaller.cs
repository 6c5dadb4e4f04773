namespace Understudy.LocalHost.Azurite;

/// <summary>Installs the pinned Azurite from npm into the user's cache, once.</summary>
internal static class AzuriteInstaller
{
    // launch.js knows this version's files and its way of closing.
    public const string Version = "3.35.0";
    public const string CacheVariable = "UNDERSTUDY_CACHE_DIR";

    /// <summary>The folder of the Azurite package.</summary>
    public static async Task<string> EnsureAsync(Action<string> say, CancellationToken cancellation)
    {
        string cache = Environment.GetEnvironmentVariable(CacheVariable) is { Length: > 0 } chosen
            ? chosen
            : UserFolders.Cache;
        string folder = Path.GetFullPath(Path.Combine(cache, $"azurite-{Version}"));
        string package = Path.Combine(folder, "node_modules", "azurite");
        if (!Directory.Exists(package))
        {
            say($"Installing the storage emulator Azurite {Version} from npm into {folder}. This happens once.");
            Directory.CreateDirectory(cache);
            await using var installing = await FileLock.TakeAsync(folder + ".lock", cancellation);
            if (!Directory.Exists(package))
            {
                await InstallAsync(folder, cancellation);
            }
        }

        return package;
    }

    // npm works in a folder of its own, which gets the real name only when it is whole.
    private static async Task InstallAsync(string folder, CancellationToken cancellation)
    {
        foreach (
            string leftover in Directory.GetDirectories(Path.GetDirectoryName(folder)!, Path.GetFileName(folder) + "*")
        )
        {
            DeleteIfPossible(leftover);
        }

        string partial = Directory.CreateDirectory($"{folder}.partial-{Guid.NewGuid():N}").FullName;
        await File.WriteAllTextAsync(Path.Combine(partial, "package.json"), """{ "private": true }""", cancellation);
        using var npm = NodeTools.Start(
            "npm",
            partial,
            ["install", $"azurite@{Version}", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
        );
        await using var stopOnCancel = cancellation.Register(() => npm.Kill(entireProcessTree: true));
        string[] output = await Task.WhenAll(
            npm.StandardError.ReadToEndAsync(cancellation),
            npm.StandardOutput.ReadToEndAsync(cancellation)
        );
        await npm.WaitForExitAsync(cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (npm.ExitCode != 0)
        {
            DeleteIfPossible(partial);
            throw new HostingException(
                $"npm could not install Azurite {Version}:{Environment.NewLine}{string.Concat(output).Trim()}"
            );
        }

        Directory.Move(partial, folder);
    }

    private static void DeleteIfPossible(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (IOException)
        {
            // The npm of a killed host may still be writing there; it is in nobody's way.
        }
    }
}
