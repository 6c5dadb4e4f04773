using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Understudy.LocalHost.Azurite;

/// <summary>The folder of Azurite's files, held for one Azurite: two would overwrite each other's databases.</summary>
internal sealed class DataDirectory : IDisposable
{
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(30);

    private readonly FileStream hold;

    private DataDirectory(string path, FileStream hold)
    {
        FullPath = path;
        this.hold = hold;
    }

    public string FullPath { get; }

    public static async Task<DataDirectory> TakeAsync(string path, CancellationToken cancellation)
    {
        path = Path.GetFullPath(path);
        var directory = new DataDirectory(path, Lock(path) ?? throw InUse(path, "another 'understudy serve'"));
        try
        {
            // The Azurite of a host that was killed is still saving for a moment.
            var waited = Stopwatch.StartNew();
            while (directory.RunningAzurite() is { } id)
            {
                await Task.Delay(
                    waited.Elapsed < ClosingTime ? 50 : throw InUse(path, $"an Azurite with process id {id}"),
                    cancellation
                );
            }

            return directory;
        }
        catch
        {
            directory.Dispose();
            throw;
        }
    }

    /// <summary>Writes a file that only this user can read, and gives its path.</summary>
    public string WritePrivate(string name, Stream content)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(Path.Combine(FullPath, name), options);
        content.CopyTo(file);
        return file.Name;
    }

    public void Dispose() => hold.Dispose();

    private static FileStream? Lock(string path)
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(
                    path,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                );
            return FileLock.TryTake(Path.Combine(path, "understudy.lock"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"The data directory {path} cannot be used: {error.Message}", inner: error);
        }
    }

    private static HostingException InUse(string path, string user) =>
        new(
            $"The data directory {path} is in use by {user}. Stop that one, "
                + "or choose another directory with --data-dir."
        );

    private int? RunningAzurite()
    {
        try
        {
            var pidFile = new FileInfo(Path.Combine(FullPath, "azurite.pid"));
            using var process = Process.GetProcessById(
                int.Parse(File.ReadAllText(pidFile.FullName), CultureInfo.InvariantCulture)
            );

            // A younger process only inherited the id, and one without memory has ended but is not yet reaped.
            bool wroteTheFile = process.StartTime.ToUniversalTime() < pidFile.LastWriteTimeUtc.AddSeconds(2);
            return wroteTheFile && process.WorkingSet64 > 0 ? process.Id : null;
        }
        catch (Exception error)
            when (error
                    is IOException
                        or FormatException
                        or ArgumentException
                        or InvalidOperationException
                        or Win32Exception
            )
        {
            return null;
        }
    }
}
