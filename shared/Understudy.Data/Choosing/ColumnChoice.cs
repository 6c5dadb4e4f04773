using Understudy.Recipes;

namespace Understudy.Data.Choosing;

/// <summary>The columns that a recipe leaves free, each with its role, from their names and what they hold.</summary>
internal sealed class ColumnChoice
{
    /// <summary>A column with more gaps than values would be made of stand-ins.</summary>
    private const double MostGaps = 0.5;

    /// <summary>A question with boxes to tick has several, which a stray flag has not.</summary>
    private const int FewestBoxes = 3;

    private readonly RawBlock block;
    private readonly IReadOnlySet<int> taken;
    private readonly Role?[] roles;
    private bool? hasBoxes;

    /// <param name="taken">The columns that the recipe uses for something else.</param>
    public ColumnChoice(RawBlock block, IReadOnlySet<int> taken, InputSpec input)
    {
        this.block = block;
        this.taken = taken;
        All = ColumnProfile.Of(block, input);
        NumberRoles = new(block, All);
        roles = new Role?[All.Length];
    }

    public ColumnProfile[] All { get; }

    public NumberRoles NumberRoles { get; }

    public IEnumerable<ColumnProfile> Free => All.Where(column => !taken.Contains(column.Index));

    public Role RoleOf(ColumnProfile column) => roles[column.Index] ??= Judge(column);

    public ColumnProfile[] With(params Role[] wanted) => [.. Free.Where(column => wanted.Contains(RoleOf(column)))];

    /// <summary>Whether the column would be one if it were asked for: its values are texts that come again.</summary>
    public static bool MayBeCategory(ColumnProfile column) =>
        column is { Kind: ColumnKind.Text, HoldsClockTimes: false }
        && column.Vectors.Count == 0
        && 2 * column.Numbers.Count < column.Texts.Length
        && TextRoles.Of(column) is not (Role.UnreadNumbers or Role.UnreadVectors or Role.Prose)
        && 4 * column.Distinct <= 3 * column.Texts.Length;

    /// <summary>Latitude and longitude by name. Those of a GeoJSON geometry win.</summary>
    public ColumnProfile[]? Coordinates()
    {
        var numbers = Free.Where(column => column.Kind == ColumnKind.Number && column.Gaps <= MostGaps)
            .OrderBy(column => column.Name.StartsWith("geometry.", StringComparison.Ordinal) ? 0 : 1)
            .ToList();
        var latitude = numbers
            .Where(column => ColumnWords.IsLatitude(column.Name))
            .MinBy(column => IsMostlyWithin(column, 90) ? 0 : 1);
        var longitude = numbers
            .Where(column => ColumnWords.IsLongitude(column.Name) && column != latitude)
            .MinBy(column => IsMostlyWithin(column, 360) ? 0 : 1);
        return latitude is null || longitude is null ? null : [latitude, longitude];
    }

    public static bool AreDegrees(ColumnProfile[] coordinates) =>
        IsMostlyWithin(coordinates[0], 90) && IsMostlyWithin(coordinates[1], 360);

    /// <summary>The column of the longest vectors or fingerprints.</summary>
    public ColumnProfile? Vectors(Func<ColumnProfile, bool> suits) =>
        With(Role.Vector, Role.Fingerprint)
            .Where(suits)
            .MaxBy(column => column.Vectors.Sum(vector => (long)vector.Length));

    public ColumnProfile? Wordiest(params Role[] wanted) => With(wanted).MaxBy(column => column.Words);

    /// <summary>Where a vector first has another length than the one before it.</summary>
    public string? FirstOddVector(ColumnProfile column) =>
        column.Vectors.Where(vector => vector.Length != column.Vectors[0].Length).Select(vector => vector.Row).ToArray()
            is [var row, ..]
            ? $"{block.File.Unit} {block.Line(row)}"
            : null;

    private static bool IsMostlyWithin(ColumnProfile column, double most) =>
        2 * column.Numbers.Count(degrees => Math.Abs(degrees) > most) < Math.Max(1, column.Numbers.Count);

    private static bool IsNamedLikeCode(ColumnProfile column) =>
        ColumnWords.IsId(column.Name) || ColumnWords.IsCode(column.Name);

    /// <summary>One value in several rows, and blanks in the others.</summary>
    private static bool IsTickBox(ColumnProfile column) =>
        column.Kind is ColumnKind.Number or ColumnKind.Text
        && column.GapRows.Any()
        && column.Texts.Length > 1
        && column.Texts.Length < column.Rows
        && column.Texts.All(text => text == column.Texts[0]);

    /// <summary>Columns that are blank in the same rows are rather details that some rows go without.</summary>
    private bool HasBoxes() =>
        hasBoxes ??= All.Where(IsTickBox).DistinctBy(box => string.Join(',', box.GapRows)).Count() >= FewestBoxes;

    private Role Judge(ColumnProfile column)
    {
        if (IsTickBox(column) && HasBoxes())
        {
            return Role.Category;
        }

        var role = column.Kind switch
        {
            ColumnKind.Empty => Role.Sparse,
            ColumnKind.Number => NumberRoles.Of(column),
            ColumnKind.Vector => OfVectors(column),
            _ => TextRoles.Of(column),
        };
        var isLabel = ColumnWords.IsClassLabel(column.Name) || NumberRoles.IsAtEdgeOfNumbers(column);
        return role switch
        {
            Role.Category when isLabel => Role.ClassLabel,
            Role.Measure or Role.Vector when column.Gaps > Math.Max(MostGaps, 1.5 / block.Count) => Role.Sparse,
            Role.Category or Role.Text or Role.Constant when column.Texts.Length < (1 - MostGaps) * column.Rows =>
                Role.Sparse,
            Role.Text or Role.UnreadNumbers when IsNamedLikeCode(column) => Role.Code,
            Role.Measure when column.Unit is not null && IsNamedLikeCode(column) => Role.Code,
            Role.Vector
                when column.Distinct == 1 && All.Any(other => other is { Kind: ColumnKind.Number, Varies: true }) =>
                Role.Constant,
            Role.Text or Role.Prose when ColumnWords.IsVector(column.Name) => Role.UnreadVectors,
            _ => role,
        };
    }

    /// <summary>Lists of whole numbers of all lengths are labels, such as a text's tokens.</summary>
    private static Role OfVectors(ColumnProfile column)
    {
        var lengths = column.Vectors.CountBy(vector => vector.Length).ToList();
        var areLabels = lengths.Count > 2 && !column.HoldsBits && !column.Texts.Any(text => text.Contains('.'));
        return lengths.Count == 1 ? (column.HoldsBits ? Role.Fingerprint : Role.Vector)
            : areLabels ? Role.Labels
            : Role.UnreadVectors;
    }
}
