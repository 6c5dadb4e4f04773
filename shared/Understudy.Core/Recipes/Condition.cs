using System.Text;
using System.Text.Json.Nodes;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Recipes;

/// <summary>What one column must hold: one of some values, or a number in a range with its ends included.</summary>
internal sealed record Condition(string Column, IReadOnlyList<string>? Values, double? Min = null, double? Max = null)
{
    /// <summary>The conditions of a <c>where</c>.</summary>
    public static List<Condition> ReadAll(RecipeNode node) =>
        node.Members().ConvertAll(member => Read(member.Key, member.Value));

    /// <summary>One condition for two on the same column, since a recipe names a column once.</summary>
    public static Condition Both(Condition first, Condition second)
    {
        if (first.Values is null && second.Values is null)
        {
            var range = first with
            {
                Min = new[] { first.Min, second.Min }.Max(),
                Max = new[] { first.Max, second.Max }.Min(),
            };
            return range.Min > range.Max ? new(first.Column, []) : range;
        }

        var (listing, other) = first.Values is null ? (second, first) : (first, second);
        return listing with { Values = [.. listing.Values!.Where(other.Test(new()))] };
    }

    public static JsonObject ToNode(IEnumerable<Condition> conditions) =>
        new(conditions.Select(condition => KeyValuePair.Create(condition.Column, condition.ToNode())));

    /// <summary>
    /// Whether a row of the block meets all the conditions. They are put to the fields that answers show.
    /// </summary>
    /// <param name="input">Says how the cells write their numbers.</param>
    public static Predicate<int> All(IReadOnlyList<Condition> conditions, RowBlock rows, InputSpec input)
    {
        Predicate<int>[] tests =
            rows.Count == 0 ? [] : [.. conditions.Select(condition => condition.TestOf(rows, input))];
        return row =>
        {
            foreach (var test in tests)
            {
                if (!test(row))
                {
                    return false;
                }
            }

            return true;
        };
    }

    /// <summary>The field of a column, matched as a recipe's columns are.</summary>
    public static Field? FieldOf(RowBlock rows, string column) =>
        Array.Find(rows.Fields, field => field.Name == column)
        ?? Array.Find(rows.Fields, field => Hashing.Fold(field.Name) == Hashing.Fold(column));

    private static Condition Read(string column, RecipeNode node)
    {
        if (!node.IsObject)
        {
            return new(column, node.Items().ConvertAll(value => value.Cell()));
        }

        node.WithKeys("min", "max");
        var range = new Condition(
            column,
            null,
            node["min"]?.Number(double.MinValue, double.MaxValue),
            node["max"]?.Number(double.MinValue, double.MaxValue)
        );
        return range.Min is null && range.Max is null ? throw node.Invalid("needs 'min' or 'max'")
            : range.Min > range.Max ? throw node.Invalid("has a 'min' above its 'max'")
            : range;
    }

    /// <summary>
    /// The mark only settles a cell such as 1,234. One that is a number under the other mark alone is still read, since
    /// columns and files may differ in theirs.
    /// </summary>
    private static double? NumberIn(string text, char? decimalMark, UnitText? unit)
    {
        var cell = Encoding.UTF8.GetBytes(text);
        double? By(DecimalMark mark) =>
            Numerals.Read(cell, mark, out var number) == Reading.Number
            || (unit ?? UnitText.SignOf(cell))?.Read(cell, mark, out number) == Reading.Number
                ? number
                : null;

        return decimalMark == ','
            ? By(DecimalMark.Comma) ?? By(DecimalMark.Point)
            : By(DecimalMark.Point) ?? By(DecimalMark.Comma);
    }

    private JsonNode? ToNode() =>
        Values is null
            ? new JsonObject { ["min"] = Min, ["max"] = Max }.WithoutNulls()
            : new JsonArray([.. Values.Select(value => (JsonNode?)value)]);

    private Func<string, bool> Test(InputSpec input)
    {
        var unit = input.Units?.GetValueOrDefault(Column) is { } named ? new UnitText(named) : null;
        var gaps = input.MissingNumbers;
        var labels = Values?.Select(Hashing.Label).ToHashSet();
        return cell =>
            labels?.Contains(Hashing.Label(cell))
            ?? (
                NumberIn(cell, input.Decimal, unit) is { } number
                && !gaps.Contains(number)
                && number >= (Min ?? double.MinValue)
                && number <= (Max ?? double.MaxValue)
            );
    }

    private Predicate<int> TestOf(RowBlock rows, InputSpec input)
    {
        var field = FieldOf(rows, Column)
            ?? throw new InvalidInputException(
                $"In 'where': {Names.Unknown("column", Column, Array.ConvertAll(rows.Fields, field => field.Name))}"
            );
        var test = (this with { Column = field.Name }).Test(input);

        // Cells repeat, and folding or parsing one costs far more than hashing it.
        var known = new Dictionary<ulong, bool>();
        return row =>
        {
            var key = Hashing.Key(field.Values[row]);
            return known.TryGetValue(key, out var passes) ? passes : known[key] = test(field.Values.Text(row));
        };
    }
}
