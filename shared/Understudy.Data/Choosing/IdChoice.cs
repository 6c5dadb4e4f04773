using System.Buffers;
using Understudy.Primitives;

namespace Understudy.Data.Choosing;

/// <summary>Finds the column of ids.</summary>
internal static class IdChoice
{
    private static readonly SearchValues<char> Punctuation = SearchValues.Create(":[{|,;");

    /// <summary>
    /// A column without gap or repeat that is named like an id, else one of short codes, of names, or of numbers that
    /// measure nothing.
    /// </summary>
    /// <param name="read">Columns that the objective reads, and so are none.</param>
    public static int? Of(RawBlock block, ColumnChoice columns, IReadOnlySet<int>? read = null)
    {
        if (block.Cells is not TextCells || block.IsGraph || block.Columns.Length == 1)
        {
            return null;
        }

        bool IsWordedIndex(ColumnProfile column) =>
            columns.NumberRoles.IsIndex(column) && columns.RoleOf(column) == Role.Text;

        var candidates = columns
            .Free.Where(column => column.Kind is ColumnKind.Number or ColumnKind.Text)
            .Except(columns.With(Role.UnreadNumbers).Where(column => ColumnWords.IsCoordinate(column.Name)))
            .ToList();
        var named = candidates
            .Where(columns.NumberRoles.IsNamedLikeId)
            .OrderBy(column => ColumnWords.Of(column.Name) is ["id"] ? 0 : 1);
        var codes = candidates.Where(HoldsCodes).OrderBy(column => column.Texts.Sum(text => text.Length));
        return named
            .Concat(codes)
            .Concat(candidates.Where(column => HoldsNames(column) || IsWordedIndex(column)))
            .Concat(columns.With(Role.RunningNumber, Role.Code))
            .FirstOrDefault(column => read?.Contains(column.Index) != true && IsUnique(block, column.Index))
            ?.Index;
    }

    /// <summary>Digits with leading zeros, or words in capitals or with digits.</summary>
    private static bool HoldsCodes(ColumnProfile column) =>
        column.HasLeadingZeros
        || (HoldsWords(column) && column.Texts.All(text => text.Any(char.IsDigit) || !text.Any(char.IsLower)));

    private static bool HoldsNames(ColumnProfile column) =>
        (column.Kind == ColumnKind.Text && ColumnWords.Of(column.Name) is ["name"] or ["word"])
        || (column.Index == 0 && HoldsWords(column));

    /// <summary>One word a cell, and no dates, times or lists.</summary>
    private static bool HoldsWords(ColumnProfile column) =>
        column is { Kind: ColumnKind.Text, Words: <= 1 }
        && column.Texts.Any(text => text.Any(char.IsLetter))
        && !column.Texts.Any(text => text.ContainsAny(Punctuation));

    public static bool IsUnique(RawBlock block, int column)
    {
        var texts = block.Texts(column);
        var seen = new HashSet<ulong>();
        return Enumerable
            .Range(0, block.Count)
            .All(row => !Cell.IsBlank(texts[row]) && seen.Add(Hashing.Key(texts[row])));
    }
}
