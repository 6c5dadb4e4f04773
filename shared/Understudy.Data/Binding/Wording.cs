using System.Text;

namespace Understudy.Data.Binding;

/// <summary>Estimates how wordy a text is.</summary>
internal static class Wording
{
    /// <summary>So many words are no name or label any more.</summary>
    public const double OfSentence = 5;

    /// <summary>About the length of a word in scripts without spaces.</summary>
    private const double LettersOfWord = 1.6;

    public static double WordsIn(ReadOnlySpan<byte> text) =>
        text.Count((byte)' ') + Math.Max(1, Unspaced.CountIn(text) / LettersOfWord);

    /// <summary>The stretches between quotes that are as long as sentences. In a list, they are items.</summary>
    public static IEnumerable<string> LongItemsIn(string list) =>
        list.Split('"', '\'').Where(item => WordsIn(Encoding.UTF8.GetBytes(item)) >= OfSentence);
}
