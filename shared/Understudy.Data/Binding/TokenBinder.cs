using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>Reads a column as sets of tokens: one group, labels, or words.</summary>
internal sealed class TokenBinder(InputSlot slot, InputSpec input)
{
    /// <summary>A longer run of a script without spaces is a phrase, which is seldom met twice.</summary>
    private const int LongestUnspacedWord = 5;

    /// <summary>Spellings that are remembered from one block to the next.</summary>
    private const int MostKnown = 1 << 16;

    // The recipe's options are for what an objective counts. The groups of a constraint are always folded.
    private readonly InputSpec? options = IsCounted(slot) ? input : null;

    // Values repeat, and folding one costs far more than hashing it.
    private readonly Dictionary<ulong, ulong> known = [];
    private readonly List<ulong> tokens = [];

    // For labels whose case the recipe does not settle: the first spelling of each token.
    private readonly Dictionary<ulong, ulong>? spellings =
        IsCounted(slot) && input.KeepsCase is null && slot.Separator is not null ? [] : null;

    private bool foldedCase;
    private long items;
    private long sentences;
    private long words;
    private long phrases;
    private string columnName = "";

    public string? Warning =>
        foldedCase
            ? $"In column {Names.Quote(columnName)}, labels that differ only in case count as one. "
                + "Set input.case (--case) to keep to tell them apart, or to fold."
        : options is { PairsUnspaced: null } && 10 * phrases > words
            ? $"In column {Names.Quote(columnName)}, whole phrases without spaces count as one word each. "
                + "Set input.unspaced (--unspaced) to pairs to count pairs of characters."
        : options is { SplitsItems: null } && 5 * sentences > items
            ? $"In column {Names.Quote(columnName)}, whole sentences in lists count as one label each. "
                + "Set input.lists (--lists) to words to count their words."
        : null;

    public SetColumn Bind(RawBlock block, int column, Gaps gaps)
    {
        var sets = new Ragged<ulong>.Builder();
        var separator = slot.Separator is null ? null : Encoding.UTF8.GetBytes(slot.Separator);
        columnName = block.Columns[column];
        if (known.Count > MostKnown)
        {
            known.Clear();
            spellings?.Clear();
        }

        for (var row = 0; row < block.Count; row++)
        {
            var cell = Cell.Utf8(block.Cells[row, column]);
            var isWords = slot.Kind == InputKind.Labels && separator is null;
            tokens.Clear();
            if (!slot.EmptyIsGroup && (Cell.IsBlank(cell) || (isWords && cell.Length <= 4 && NumberText.IsGap(cell))))
            {
                gaps.Note(row, column);
            }
            else if (slot.Kind == InputKind.Group)
            {
                AddLabel(cell);
            }
            else if (!TryAddList(cell))
            {
                AddParts(cell, separator);
            }

            if (slot.EmptyIsGroup && tokens.Count == 0)
            {
                tokens.Add(Hashing.Label(""));
            }

            sets.Add(SetColumn.AsSet(CollectionsMarshal.AsSpan(tokens)));
        }

        return new(sets.Build());
    }

    /// <summary>
    /// The first row whose group differs from another's only by a full stop at its end, as a slip of the hand does.
    /// </summary>
    public static int? FindLookalike(RawBlock block, int column, SetColumn groups)
    {
        HashSet<ulong>? all = null;
        for (var row = 0; row < block.Count; row++)
        {
            if (
                Cell.Trim(block.Cells[row, column]) is [_, .., (byte)'.'] cell
                && (all ??= [.. groups.Sets.Values]).Contains(Hashing.Label(Cell.Text(cell[..^1])))
            )
            {
                return row;
            }
        }

        return null;
    }

    private static bool IsCounted(InputSlot slot) => slot is { Kind: InputKind.Labels, EmptyIsGroup: false };

    private static bool IsInWord(Rune rune) =>
        Rune.IsLetterOrDigit(rune)
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private void AddParts(ReadOnlySpan<byte> cell, byte[]? separator)
    {
        if (separator is null)
        {
            AddWords(cell);
            return;
        }

        foreach (var label in cell.Split(separator))
        {
            AddLabel(cell[label]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWords(ReadOnlySpan<byte> text)
    {
        var isAscii = Ascii.IsValid(text);
        var start = 0;
        for (var at = 0; at < text.Length;)
        {
            if (char.IsAsciiLetterOrDigit((char)text[at]))
            {
                at++;
                continue;
            }

            Rune.DecodeFromUtf8(text[at..], out var rune, out var length);
            if (isAscii || !IsInWord(rune))
            {
                AddWord(text[start..at], isAscii);
                start = at + length;
            }

            at += length;
        }

        AddWord(text[start..], isAscii);
    }

    private void AddWord(ReadOnlySpan<byte> word, bool isAscii)
    {
        var unspaced = isAscii ? 0 : Unspaced.CountIn(word);
        words += word.IsEmpty ? 0 : 1;
        phrases += unspaced > LongestUnspacedWord ? 1 : 0;
        if (unspaced > 0 && options is { PairsUnspaced: true })
        {
            AddPairs(word);
        }
        else
        {
            AddLabel(word);
        }
    }

    /// <summary>
    /// Each two neighbours of a script without spaces, or one that has none; and other stretches whole.
    /// </summary>
    private void AddPairs(ReadOnlySpan<byte> run)
    {
        while (!run.IsEmpty)
        {
            Rune.DecodeFromUtf8(run, out var first, out var end);
            var isUnspaced = Unspaced.Has(first);
            var previous = 0;
            while (end < run.Length)
            {
                Rune.DecodeFromUtf8(run[end..], out var next, out var length);
                if (Unspaced.Has(next) != isUnspaced)
                {
                    break;
                }

                if (isUnspaced)
                {
                    AddLabel(run[previous..(end + length)]);
                    previous = end;
                }

                end += length;
            }

            if (previous == 0)
            {
                AddLabel(run[..end]);
            }

            run = run[end..];
        }
    }

    /// <summary>A list, as JSON and Parquet have them, needs no separator: each item is a label.</summary>
    private bool TryAddList(ReadOnlySpan<byte> cell)
    {
        if (!VectorText.LooksLikeList(cell))
        {
            return false;
        }

        try
        {
            var reader = new Utf8JsonReader(
                cell,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            while (reader.Read())
            {
                if (
                    reader.TokenType
                    is JsonTokenType.String
                        or JsonTokenType.Number
                        or JsonTokenType.True
                        or JsonTokenType.False
                )
                {
                    AddItem(reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan);
                }
            }

            return true;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            tokens.Clear();
            return TryAddPythonList(Cell.Trim(cell));
        }
    }

    /// <summary>What a data frame writes into CSV: <c>['a', 'b']</c>.</summary>
    private bool TryAddPythonList(ReadOnlySpan<byte> cell)
    {
        if (cell is not [(byte)'[', (byte)'\'' or (byte)'"', .., (byte)'\'' or (byte)'"', (byte)']'])
        {
            return false;
        }

        for (
            var rest = cell;
            rest.IndexOfAny((byte)'\'', (byte)'"') is >= 0 and var open
                && rest[(open + 1)..].IndexOf(rest[open]) is >= 0 and var length;

        )
        {
            AddItem(rest.Slice(open + 1, length));
            rest = rest[(open + length + 2)..];
        }

        return true;
    }

    private void AddItem(ReadOnlySpan<byte> item)
    {
        if (options is { SplitsItems: true })
        {
            AddWords(item);
            return;
        }

        if (options is { SplitsItems: null })
        {
            items++;
            sentences += Wording.WordsIn(item) >= Wording.OfSentence ? 1 : 0;
        }

        AddLabel(item);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLabel(ReadOnlySpan<byte> label)
    {
        if (!Cell.IsBlank(label))
        {
            ref var token = ref CollectionsMarshal.GetValueRefOrAddDefault(known, Hashing.Key(label), out var isKnown);
            tokens.Add(token = isKnown ? token : TokenOf(Encoding.UTF8.GetString(label)));
        }
    }

    private ulong TokenOf(string label)
    {
        if (options is { KeepsCase: true })
        {
            return WithCase(label);
        }

        var token = Hashing.Label(label);
        if (spellings is not null && !spellings.TryAdd(token, WithCase(label)))
        {
            foldedCase |= spellings[token] != WithCase(label);
        }

        return token;
    }

    /// <summary>Only the spaces around a label and the way its accents are composed make no difference.</summary>
    private static ulong WithCase(string label) => Hashing.Key(label.Trim().Replace('\uFFFE', '\uFFFD').Normalize());
}
