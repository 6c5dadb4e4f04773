namespace Understudy.Cli.Output;

/// <summary>A file that is replaced whole or not at all.</summary>
internal sealed class AtomicFile
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);
    private readonly string path;

    /// <summary>
    /// Refuses, before any long work, a place that cannot be written or that is one of the <paramref name="inputs"/>.
    /// </summary>
    public AtomicFile(string given, params string?[] inputs)
    {
        if (given is "" or "-" || Directory.Exists(given))
        {
            throw new InvalidInputException($"'{given}' is no name for a file to write.");
        }

        path = RealPath(given);
        if (!Directory.Exists(Path.GetDirectoryName(path)))
        {
            throw new InvalidInputException($"The folder of '{given}' does not exist.");
        }

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (inputs.Any(input => File.Exists(input) && RealPath(input).Equals(path, comparison)))
        {
            throw new InvalidInputException(
                $"'{given}' is read by this command, and would be lost. Write to another file."
            );
        }
    }

    public void Write(ReadOnlyMemory<byte> bytes) => Write(file => file.Write(bytes.Span));

    public void Write(Action<Stream> write)
    {
        if (IsDevice())
        {
            using var device = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read);
            write(device);
            return;
        }

        var draft = Beside($"{Guid.NewGuid():N}.tmp");
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
                }

                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Waits for others who change this file, so that neither undoes the other's change.</summary>
    public IDisposable Lock()
    {
        var name = Beside("lock");
        var deadline = DateTime.UtcNow + LongestWait;
        while (true)
        {
            try
            {
                return new FileStream(
                    name,
                    FileMode.OpenOrCreate,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException) when (DateTime.UtcNow < deadline)
            {
                Thread.Sleep(20);
            }
        }
    }

    /// <summary>With every link followed, so that the file itself is replaced and not a link to it.</summary>
    private static string RealPath(string given)
    {
        var full = Path.GetFullPath(given);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return file.LinkTarget is null
            ? file.FullName
            : RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>
    /// A device or pipe, such as /dev/null, must be written to and never replaced. Unlike a file, it cannot be given a
    /// length.
    /// </summary>
    private bool IsDevice()
    {
        if (new FileInfo(path) is not { Exists: true, Length: 0 })
        {
            return false;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        try
        {
            file.SetLength(0);
            return false;
        }
        catch (Exception error) when (error is IOException or NotSupportedException)
        {
            return true;
        }
    }

    private string Beside(string ending) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.{ending}");
}
