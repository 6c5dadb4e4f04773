using Understudy.Data.Formats;

namespace Understudy.Data.Choosing;

/// <summary>
/// Keeps a number that starts again in each part from being chosen as the id, for callers that cannot remember every
/// id. The sample does not show it if the first part is large.
/// </summary>
internal static class RestartingIds
{
    private const int RowsOfEachPart = 256;

    /// <summary>Resolves the recipe, with the rows' numbers as ids if the chosen ones start again.</summary>
    public static Resolution ResolveWithout(Recipe recipe, DataParts file, DataPart[] parts)
    {
        var resolution = file.Resolve(recipe);
        var likeFirst = recipe with { Input = recipe.Input with { Header = file.Report.Header } };
        var chosen = recipe.Input.Id is null ? resolution.Recipe.Input.Id : null;
        return chosen is not null && parts.Length > 1 && Repeat(parts, likeFirst, chosen)
            ? file.Resolve(recipe, chooseId: false)
            : resolution;
    }

    private static bool Repeat(DataPart[] parts, Recipe recipe, string column)
    {
        var seen = new HashSet<ulong>();
        var keys = parts.Where(part => part.IsStoredFile).SelectMany(part => FirstKeys(part, recipe, column));
        return !keys.All(seen.Add);
    }

    private static ulong[] FirstKeys(DataPart part, Recipe recipe, string column)
    {
        var stream = part.Open(out var owned);
        using var closing = owned;
        var context = new ReadContext(recipe, new(part.Name), ReadLimits.SmallBlockBytes);
        using var file = DataFile.TryOpen(stream, context, rowsBefore: 0);
        return file?.First.Where(row => row < RowsOfEachPart).Keys(column) ?? [];
    }
}
