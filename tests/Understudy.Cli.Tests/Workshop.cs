using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Understudy.Cli.Tests;

internal sealed record Outcome(int Exit, string Output, string Errors)
{
    public JsonNode Json =>
        Exit == 0 ? JsonNode.Parse(Output)! : throw new InvalidOperationException($"Exit {Exit}: {Errors}");

    public string[] Picks => [.. Json["items"]!.AsArray().Select(item => (string)item!["id"]!)];

    public void AssertRefused(string cause)
    {
        Assert.Equal((2, ""), (Exit, Output));
        Assert.Contains(cause, Errors);
    }
}

/// <summary>
/// A temporary folder in which the real command runs. It starts with towns.csv: 60 rows in 3 regions.
/// </summary>
internal sealed class Workshop : IDisposable
{
    private static readonly string[] Command =
    [
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        Path.Combine(AppContext.BaseDirectory, "understudy.dll"),
    ];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("understudy-");

    public Workshop() =>
        Write(
            "towns.csv",
            "code,name,region,lat,lon\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 60)
                        .Select(row => $"T{row},Town-{row}-name,r{row % 3},{row * 7 % 50},{row * 13 % 90}\n")
                )
        );

    public string[] Files => [.. folder.GetFiles().Select(file => file.Name).Order()];

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    public byte[] Read(string name) => File.ReadAllBytes(PathOf(name));

    /// <summary>Makes towns.summary without starting a process.</summary>
    public Workshop WithSummary()
    {
        using var file = File.Create(PathOf("towns.summary"));
        Data.DataSource.FromFile(PathOf("towns.csv"))
            .Summarize(Recipe.Parse("""{"constraint":{"size":4},"deletions":2,"seed":1}"""))
            .Save(file);
        return this;
    }

    /// <param name="arguments">Separated by spaces.</param>
    public Outcome Run(string arguments, byte[]? input = null, params (string Name, string Value)[] environment) =>
        Run([.. Command, .. arguments.Split(' ')], input, environment);

    /// <summary>The same with its standard error on a device that is always full.</summary>
    public Outcome RunWithoutRoomForErrors(string arguments) =>
        Run(["sh", "-c", "\"$@\" 2>/dev/full", "sh", .. Command, .. arguments.Split(' ')], null, []);

    private Outcome Run(string[] words, byte[]? input, (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.BaseStream.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        return new(process.ExitCode, output.Result, errors.Result);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
