using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Understudy.EndToEnd.Tests.Harness;

/// <summary>A child process with its output captured; by default the built <c>understudy</c>.</summary>
public sealed class CommandProcess : IAsyncDisposable
{
    private const int Sigterm = 15;

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();
    private readonly StringBuilder log = new();

    public CommandProcess(
        string program,
        IEnumerable<string> arguments,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(line.Data, output, log);
        process.ErrorDataReceived += (_, line) => Append(line.Data, errors, log);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        process.StandardInput.Close();
    }

    public static string Dotnet { get; } =
        Path.GetFullPath(
            Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                "..",
                "..",
                "..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );

    /// <summary>This build's understudy.dll, unless the environment names that of another.</summary>
    private static string UnderTest =>
        Environment.GetEnvironmentVariable("UNDERSTUDY_UNDER_TEST")
        ?? Path.Combine(AppContext.BaseDirectory, "understudy.dll");

    /// <summary>Standard output so far.</summary>
    public string Output => Read(output);

    /// <summary>Standard error so far.</summary>
    public string Errors => Read(errors);

    /// <summary>Standard output and standard error so far.</summary>
    public string Log => Read(log);

    public bool HasExited => process.HasExited;

    public static CommandProcess Understudy(
        IEnumerable<string> arguments,
        params (string Name, string Value)[] environment
    ) => new(Dotnet, [UnderTest, .. arguments], environment);

    /// <summary>The exit code, once the process has ended.</summary>
    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Wait.Limit);
        return process.ExitCode;
    }

    /// <summary>Ends the process as <c>kill -9</c> does, leaving its children.</summary>
    public Task<int> KillAsync()
    {
        process.Kill();
        return ExitAsync();
    }

    /// <summary>Sends SIGTERM. Windows has none, so there the process is killed.</summary>
    public Task<int> TerminateAsync() =>
        OperatingSystem.IsWindows() || SendSignal(process.Id, Sigterm) != 0 ? KillAsync() : ExitAsync();

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);

    private string Read(StringBuilder text)
    {
        lock (log)
        {
            return text.ToString();
        }
    }

    private void Append(string? line, params StringBuilder[] texts)
    {
        lock (log)
        {
            Array.ForEach(line is null ? [] : texts, text => text.AppendLine(line));
        }
    }
}
