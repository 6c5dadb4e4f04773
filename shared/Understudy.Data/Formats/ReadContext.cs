using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Formats;

/// <summary>
/// What every format's reader is given. The columns that the recipe names are a hint where a file could be read two
/// ways.
/// </summary>
internal sealed record ReadContext(Recipe Recipe, FileReport Report, int LaterBlockBytes)
{
    public InputSpec Input => Recipe.Input;

    /// <summary>In lower case, without the point and without any .gz.</summary>
    public string Extension
    {
        get
        {
            var name = Report.Name.ToLowerInvariant();
            return Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name).TrimStart('.');
        }
    }

    public IEnumerable<string> NamedColumns =>
        (Recipe.Objective?.Leaves() ?? [])
            .SelectMany(leaf => leaf.Columns.Append(leaf.Column))
            .Concat(Recipe.Constraint.Inputs.SelectMany(slot => slot.Columns))
            .Append(Input.Id)
            .OfType<string>();

    public bool NamesOnlyNumbers => NamedColumns.Any() && NamedColumns.All(IsNumbered);

    public bool NamesAnyOf(IEnumerable<string> cells)
    {
        var names = NamedColumns.Where(name => !IsNumbered(name)).Select(Hashing.Fold).ToHashSet();
        return names.Count > 0 && cells.Select(Hashing.Fold).Any(names.Contains);
    }

    private static bool IsNumbered(string name) => name.All(letter => char.IsAsciiDigit(letter) || letter == '.');
}
