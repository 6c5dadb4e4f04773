using System.CommandLine;
using Understudy.Cli.Output;
using Understudy.Data;
using Understudy.Data.Streams;
using Understudy.Recipes;

namespace Understudy.Cli.Input;

/// <summary>The file or standard input that a command reads: a summary or data, as its content shows.</summary>
internal sealed class InputFile : IDisposable
{
    private const int LongestRecipeShown = 600;
    private readonly Stream opened;

    public InputFile(string path)
    {
        var stream = opened = path == "-" ? Console.OpenStandardInput() : DataSource.OpenFile(path);
        IsSummary = Summary.HasMagic(Peeking.Peek(ref stream, 16));
        (Name, Stream) = (path == "-" ? "standard input" : Path.GetFileName(path), stream);
    }

    public string Name { get; }

    public bool IsSummary { get; }

    public Stream Stream { get; }

    public static Argument<string> Argument(string name, string description) =>
        new(name) { Description = $"{description} '-' reads standard input." };

    public Summary ReadSummary(out long bytes)
    {
        var all = PhaseTwo.SummaryFile.ReadAll(Stream);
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

        var source = DataSource.FromStream(Stream, Name, Messages.Warning);
        source.OnRead = Messages.Reading;
        source.OnResolved = Announce;
        return source;
    }

    public void Dispose() => opened.Dispose();

    private static void Announce(Resolution resolution)
    {
        if (resolution.Choices.Length > 0)
        {
            var recipe = resolution.Recipe.ToJson(indented: false);
            Messages.Note(string.Join(' ', resolution.Choices));
            Messages.Note(
                recipe.Length <= LongestRecipeShown
                    ? $"As a recipe, which --save-recipe FILE saves: {recipe}"
                    : "--save-recipe FILE saves this as a recipe."
            );
        }
    }
}
