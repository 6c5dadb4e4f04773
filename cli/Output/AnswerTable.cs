using System.Globalization;
using Spectre.Console;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Cli.Output;

/// <summary>
/// An answer for people: the picks with as many of their columns as fit, and what is known of their quality.
/// </summary>
internal static class AnswerTable
{
    private const int LongestCell = 44;
    private const int Padding = 3;
    private const int FirstOfMany = 20;

    public static void Write(Answer answer, Recipe recipe)
    {
        IReadOnlyList<Pick> items =
            answer.Items.Count > Limits.Size ? [.. answer.Items.Take(FirstOfMany)] : answer.Items;
        var idColumn = recipe.Input.Id;
        bool IsId(string field) =>
            Hashing.Fold(field) == Hashing.Fold(idColumn ?? "node")
            && items.All(item => item.Fields.GetValueOrDefault(field) == item.Id);

        List<string[]> columns =
        [
            ["#", .. items.Select((_, place) => $"{place + 1}")],
            [idColumn ?? "id", .. items.Select(item => item.Id)],
            ["gain", .. items.Select(item => Screen.Number(item.Gain))],
        ];
        if (items is [{ Represents: not null }, ..])
        {
            columns.Insert(2, ["stands for", .. items.Select(item => QualityWords.Amount(item.Represents!.Value))]);
        }

        string[] fields = [.. items.SelectMany(item => item.Fields.Keys).Distinct().Where(field => !IsId(field))];
        var room = Screen.Width - 1 - columns.Sum(WidthOf);
        var shown = fields
            .Select(field => (string[])[Names.Shorten(field, LongestCell), .. items.Select(item => Shown(item, field))])
            .TakeWhile(column => (room -= WidthOf(column)) >= 0)
            .ToList();
        columns.AddRange(shown);
        Screen.Table(
            columns.ConvertAll(column => column[0]),
            items.Select((_, row) => columns.Select(column => column[row + 1])),
            column => column != 1 && columns[column].Skip(1).All(IsNumberOrEmpty)
        );
        if (items.Count < answer.Items.Count)
        {
            Screen.Line(
                $"Not shown: {answer.Items.Count - items.Count:N0} more picks. --csv and --json have them all."
            );
        }

        if (shown.Count < fields.Length)
        {
            Screen.Line($"Not shown: {Names.List(fields[shown.Count..])}. --csv and --json have every column.");
        }

        Array.ForEach([.. QualityWords.Of(answer, recipe)], Screen.Line);
    }

    private static string Shown(Pick item, string field) =>
        Names.Shorten(SafeText.Of(item.Fields.GetValueOrDefault(field, "").Trim()), LongestCell);

    private static bool IsNumberOrEmpty(string cell) =>
        cell.Length == 0 || double.TryParse(cell, CultureInfo.InvariantCulture, out _);

    private static int WidthOf(string[] column) => Padding + column.Max(cell => SafeText.Of(cell).GetCellWidth());
}
