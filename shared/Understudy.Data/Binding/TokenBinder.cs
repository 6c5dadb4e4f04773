using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>Reads a column as sets of tokens: one group, labels, or words.</summary>
internal sealed class TokenBinder
{
    // Values repeat, and folding one costs far more than hashing it.
    private readonly Dictionary<ulong, ulong> known = [];
    private readonly List<ulong> tokens = [];

    /// <param name="emptyIsGroup">Whether an empty cell is a label like any other, and not a gap.</param>
    public static SetColumn Bind(RawBlock block, int column, InputSlot slot, bool emptyIsGroup, Gaps gaps)
    {
        var (binder, sets) = (new TokenBinder(), new Ragged<ulong>.Builder());
        var separator = slot.Separator is null ? null : Encoding.UTF8.GetBytes(slot.Separator);
        var tokens = binder.tokens;
        for (var row = 0; row < block.Count; row++)
        {
            var cell = Cell.Utf8(block.Cells[row, column]);
            var isWords = slot.Kind == InputKind.Labels && separator is null;
            tokens.Clear();
            if (!emptyIsGroup && (Cell.IsBlank(cell) || (isWords && cell.Length <= 4 && NumberText.IsGap(cell))))
            {
                gaps.Note(row, column);
            }
            else if (slot.Kind == InputKind.Group)
            {
                binder.AddLabel(cell);
            }
            else if (!binder.TryAddList(cell))
            {
                binder.AddParts(cell, separator);
            }

            if (emptyIsGroup && tokens.Count == 0)
            {
                tokens.Add(Hashing.Label(""));
            }

            sets.Add(binder.Distinct());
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

    private void AddWords(ReadOnlySpan<byte> text)
    {
        var start = 0;
        for (var at = 0; at < text.Length;)
        {
            Rune.DecodeFromUtf8(text[at..], out var rune, out var length);
            if (!IsInWord(rune))
            {
                AddLabel(text[start..at]);
                start = at + length;
            }

            at += length;
        }

        AddLabel(text[start..]);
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
                    AddLabel(reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan);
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
            AddLabel(rest.Slice(open + 1, length));
            rest = rest[(open + length + 2)..];
        }

        return true;
    }

    private void AddLabel(ReadOnlySpan<byte> label)
    {
        if (!Cell.IsBlank(label))
        {
            ref var token = ref CollectionsMarshal.GetValueRefOrAddDefault(known, Hashing.Key(label), out var isKnown);
            tokens.Add(token = isKnown ? token : Hashing.Label(Encoding.UTF8.GetString(label)));
        }
    }

    private ReadOnlySpan<ulong> Distinct()
    {
        var sorted = CollectionsMarshal.AsSpan(tokens);
        sorted.Sort();
        var count = 0;
        foreach (var token in sorted)
        {
            if (count == 0 || sorted[count - 1] != token)
            {
                sorted[count++] = token;
            }
        }

        return sorted[..count];
    }
}
