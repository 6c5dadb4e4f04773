using System.Globalization;
using Understudy.Primitives;

namespace Understudy.Recipes;

/// <summary>A size that is a share of the rows, such as "10%".</summary>
internal sealed record SizeShare(decimal Percent)
{
    public static SizeShare Read(RecipeNode node)
    {
        const NumberStyles Plain =
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingWhite | NumberStyles.AllowTrailingWhite;
        var percent =
            node.Text() is [.. var number, '%']
            && decimal.TryParse(number, Plain, CultureInfo.InvariantCulture, out var read)
                ? read
                : 0;
        node.Expect(percent is > 0 and <= 100, "a whole number, or a share above 0% and up to 100%, such as \"10%\"");
        return new(percent);
    }

    /// <summary>Rounded to the nearest number, and at least 1.</summary>
    public int Of(long rows)
    {
        var size = Math.Max(1, Math.Round(rows * Percent / 100, MidpointRounding.AwayFromZero));
        return size <= Limits.SizeFromData
            ? (int)size
            : throw new InvalidInputException(
                $"{this} of {rows:N0} rows are {size:N0} picks, and the most is {Limits.SizeFromData:N0}."
            );
    }

    public override string ToString() => Percent.ToString(CultureInfo.InvariantCulture) + "%";
}
