using Understudy.Primitives;

namespace Understudy.Benchmarks;

/// <summary>Made-up files for timing the readers of text.</summary>
internal static class TextFiles
{
    private const int Vocabulary = 20_000;
    private const int WordsOfSentence = 8;
    private const int LinksOfNode = 5;

    public static IEnumerable<(string Name, IEnumerable<string> Lines)> All(int rows)
    {
        var random = new SeededRandom(0, "files");
        string Number() => FormattableString.Invariant($"{random.NextDouble():F5}");
        int Below(int count) => (int)(count * random.NextDouble());
        string Sentence() =>
            string.Join(' ', Enumerable.Range(0, WordsOfSentence).Select(_ => $"w{Below(Vocabulary)}"));
        IEnumerable<string> Lines(Func<int, string> line) => Enumerable.Range(0, rows).Select(line);

        yield return (
            "numbers.csv",
            Lines(row => $"r{row},{Number()},{Number()},{Number()},{Number()}").Prepend("id,a,b,c,d")
        );
        yield return (
            "numbers.jsonl",
            Lines(row => $$"""{"id":"r{{row}}","a":{{Number()}},"b":{{Number()}},"c":{{Number()}},"d":{{Number()}}}""")
        );
        yield return ("sentences.csv", Lines(row => $"r{row},{Sentence()}").Prepend("id,text"));
        yield return ("links.txt", Lines(_ => $"{Below(rows / LinksOfNode)} {Below(rows / LinksOfNode)}"));
    }
}
