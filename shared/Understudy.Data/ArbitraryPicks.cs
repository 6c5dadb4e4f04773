using Understudy.Objectives;

namespace Understudy.Data;

/// <summary>Notices when the objective had next to nothing to go by, so that the order of the rows decided.</summary>
internal static class ArbitraryPicks
{
    /// <summary>A gain of up to this share of the value counts as none.</summary>
    private const double Negligible = 1e-9;

    /// <summary>The answer's own warnings, and this one.</summary>
    public static IEnumerable<string> WarningsOf(Answer answer, Recipe recipe, long rows) =>
        answer.Warnings.Prepend(Warning(answer, recipe, rows)).OfType<string>();

    /// <param name="rows">How many there were to pick from. Picking them all is no choice.</param>
    public static string? Warning(Answer answer, Recipe recipe, long rows)
    {
        const string Advice =
            "Pick fewer, or name what tells the rows apart in 'columns' (--columns) or 'column' (--column).";
        var picks = answer.Items.Count;
        // A pick beyond every baseline gains nothing, and may still be the nearest to some rows.
        var idle = answer.Items.Count(item =>
            Math.Abs(item.Gain) <= Negligible * Math.Abs(answer.Value) && !(answer.Cost > 0 && item.Represents > 0)
        );
        var countsWords = recipe.Objective is { Column: not null } objective && objective.Type == Coverage.Type;
        return picks >= rows ? null
            : 2 * idle > picks ? $"{idle} of the {picks} picks add nothing, and so are arbitrary. {Advice}"
            : countsWords && picks > 1 && answer.Items.All(item => item.Gain == 1)
                ? $"Each pick adds just one word or label, so many other rows would do as well. {Advice}"
            : null;
    }
}
