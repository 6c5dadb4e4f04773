using System.Diagnostics;

namespace Understudy.LocalHost.Azurite;

/// <summary>Finds and starts the programs that come with Node.js.</summary>
internal static class NodeTools
{
    public static Process Start(
        string tool,
        string directory,
        IEnumerable<string> arguments,
        params (string Name, string Value)[] environment
    )
    {
        string program = Find(tool)
            ?? throw new HostingException(
                $"'{tool}' is not on the PATH. The local storage emulator, Azurite, "
                    + "needs Node.js 20 or later with npm: "
                    + "install it from nodejs.org, or name a storage account with --storage."
            );
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = directory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>The full path of a program on the PATH, or null.</summary>
    public static string? Find(string program)
    {
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".cmd"] : [""];
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(folder =>
                endings.Select(ending => Path.GetFullPath(Path.Combine(folder.Trim('"'), program + ending)))
            )
            .FirstOrDefault(File.Exists);
    }
}
