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

    /// <summary>The words of the longest stretch between quotes, which in a list is its longest item.</summary>
    public static double WordsInLongestItem(ReadOnlySpan<byte> list)
    {
        var most = 0.0;
        foreach (var item in list.SplitAny("\"'"u8))
        {
            most = Math.Max(most, WordsIn(list[item]));
        }

        return most;
    }
}
