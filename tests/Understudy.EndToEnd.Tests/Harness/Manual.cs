namespace Understudy.EndToEnd.Tests.Harness;

/// <summary>Takes examples from the manual, and runs them as they are written.</summary>
internal static class Manual
{
    /// <summary>The first block of code after some words.</summary>
    public static string Example(string page, string after) =>
        File.ReadAllText(Repository.PathOf(page)).Split(after)[1].Split("```")[1].Split('\n', 2)[1];

    /// <summary>Returns the standard output of a script that must succeed.</summary>
    public static async Task<string> RunAsync(string script, TempFolder folder)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The examples are for a POSIX shell.");
        await using var shell = new CommandProcess(
            "sh",
            ["-ec", $"cd \"$FOLDER\"; understudy() {{ \"$DOTNET\" \"$COMMAND\" \"$@\"; }}\n{script}"],
            ("FOLDER", folder.Path),
            ("DOTNET", CommandProcess.Dotnet),
            ("COMMAND", Path.Combine(AppContext.BaseDirectory, "understudy.dll")),
            ("no_proxy", "127.0.0.1")
        );
        Assert.True(await shell.ExitAsync() == 0, shell.Log);
        return shell.Output;
    }
}
