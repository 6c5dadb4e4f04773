using System.CommandLine;
using System.CommandLine.Parsing;
using Understudy.Cli.Output;
using Understudy.Data;
using Understudy.Data.Streams;
using Understudy.Recipes;

namespace Understudy.Cli.Input;

/// <summary>What a command reads: a summary or data, as its content shows, or several files of data.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly Stream? opened;
    private readonly Stream stream = Stream.Null;

    public InputFile(params string[] paths)
    {
        if (paths is not [var path] || Directory.Exists(path))
        {
            Parts = paths.Contains("-")
                ? throw new InvalidInputException("Standard input ('-') cannot be one of several files.")
                : DataPart.At(paths, Messages.Warning);
            Name = Path.GetFileName(Path.TrimEndingDirectorySeparator(paths[0]));
            return;
        }

        stream = opened = path == "-" ? Console.OpenStandardInput() : DataSource.OpenFile(path);
        IsSummary = Summary.HasMagic(Peeking.Peek(ref stream, 16));
        Name = path == "-" ? "standard input" : Path.GetFileName(path);
        Parts = [new(stream, Name)];
    }

    public string Name { get; }

    public bool IsSummary { get; }

    public DataPart[] Parts { get; }

    public static Argument<string[]> Argument(string name, string description) =>
        new(name)
        {
            Description = $"{description} Data may be several files or a folder of parts. '-' reads standard input.",
            Arity = ArgumentArity.OneOrMore,
            Validators = { RefuseOptions },
        };

    /// <summary>The files that these paths stand for, none of which may be written over.</summary>
    public static string[] FilesAt(string[] paths) =>
        [.. paths.SelectMany(path => Directory.Exists(path) ? DataPart.In(path, _ => { }) : [path])];

    public Summary ReadSummary(out long bytes)
    {
        var all = Summaries.SummaryFile.ReadAll(stream);
        bytes = all.Length;
        try
        {
            return Summary.FromBytes(all);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{Name}: {error.Message}");
        }
    }

    /// <summary>The data, with its progress, warnings and choices said on standard error.</summary>
    public DataSource Data()
    {
        if (IsSummary)
        {
            throw new InvalidInputException($"{Name} is a summary, and this command reads data.");
        }

        var source = new DataSource(() => Parts, Messages.Warning);
        source.OnRead = Messages.Reading;
        source.OnResolved = Announce;
        source.OnDropped = GiveBack;
        return source;
    }

    /// <summary>Left to itself, the collector would first take fresh memory for the pool's similarities.</summary>
    private static void GiveBack(long bytes)
    {
        const long WorthCollecting = 128 << 20;
        if (bytes > WorthCollecting)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public void Dispose() => opened?.Dispose();

    /// <summary>A list of files would swallow a misspelled option.</summary>
    private static void RefuseOptions(ArgumentResult paths)
    {
        if (paths.Tokens.FirstOrDefault(path => path.Value is ['-', _, ..] && !Path.Exists(path.Value)) is { } option)
        {
            paths.AddError($"Unrecognized command or argument '{option.Value}'.");
        }
    }

    private static void Announce(Resolution resolution)
    {
        if (resolution.Choices.Length > 0)
        {
            // The id and the objective share a line. What follows may be long.
            Messages.Note(string.Join(' ', resolution.Choices.Take(2)));
            Array.ForEach([.. resolution.Choices.Skip(2)], Messages.Note);
        }
    }
}
