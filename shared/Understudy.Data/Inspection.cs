using Understudy.Data.Choosing;

namespace Understudy.Data;

/// <summary>How a file is read, found by reading all of it and keeping none.</summary>
/// <param name="Resolution">Null if no objective could be chosen.</param>
internal sealed record Inspection(
    FileReport Report,
    ColumnProfile[] Columns,
    Resolution? Resolution,
    SkippedRows Skipped,
    long Repeats,
    string[] Warnings
)
{
    /// <summary>
    /// A fault under the recipe's own objective is refused. Under a chosen one it is reported, since the user asked for
    /// none.
    /// </summary>
    public static Inspection Of(DataPart[] parts, Recipe recipe, Action<long> onRead)
    {
        string? problem = null;
        T? Tried<T>(Func<T> step)
            where T : class
        {
            try
            {
                return step();
            }
            catch (InvalidInputException error) when (recipe.Objective is null)
            {
                problem = error.Message;
                return null;
            }
        }

        using var file = new DataParts(parts, recipe, ReadLimits.SmallBlockBytes);
        RecipeResolver.CheckColumns(recipe, file.Sample);
        var resolution = Tried(() => RestartingIds.ResolveWithout(recipe, file, parts));
        var binder = resolution is null ? null : new RowBinder(resolution.Recipe) { CarriesFields = false };
        var keys = new List<ulong[]>();
        foreach (var block in file.BlocksReadAhead())
        {
            onRead(file.Report.Rows);
            if (problem is null)
            {
                Tried(() => binder!.Bind(block));
            }

            if (recipe.Input.Id is { } id)
            {
                keys.Add(block.Keys(id));
            }
        }

        var repeats = RepeatedIds.Superseded(keys).Sum(block => (long)block.AsSpan().Count(true));
        string[] warnings =
        [
            .. file
                .Report.AllWarnings(binder, repeats)
                .Concat(resolution?.Warnings ?? [])
                .Append(problem)
                .OfType<string>(),
        ];
        var columns = ColumnProfile.Of(file.Sample, recipe.Input);
        return new(file.Report, columns, resolution, binder?.Skipped ?? new(), repeats, warnings);
    }
}
