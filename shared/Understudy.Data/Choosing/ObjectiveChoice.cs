using System.Numerics;
using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Choosing;

/// <summary>An objective without its columns, the columns, and in words what it goes by.</summary>
/// <param name="Basis">Goes on with the columns' names.</param>
internal sealed record Suggestion(ObjectiveSpec Objective, ColumnProfile[] Columns, string Basis)
{
    /// <summary>Whether the columns were taken only for lack of any that describe the rows.</summary>
    public bool IsLastResort { get; init; }
}

/// <summary>Chooses what a table's rows are about.</summary>
internal sealed class ObjectiveChoice(RawBlock block, ColumnChoice columns)
{
    /// <summary>Beside sentences, so many numbers are a rating or a count, and not what the rows are about.</summary>
    private const int StrayNumbers = 2;

    /// <summary>
    /// Longer texts outweigh more numbers, each by this many words, up to <see cref="MostOutweighed"/>.
    /// </summary>
    private const int WordsOfNumber = 4;

    private const int MostOutweighed = 5;

    /// <summary>A column of so few whole numbers is a rating or a class, which even short phrases outweigh.</summary>
    private const int MostGrades = 5;

    /// <summary>So many columns of 0 and 1 are a fingerprint, whose rare bits z-scores would blow up.</summary>
    private const int FingerprintColumns = 64;

    /// <summary>Fewer columns of 0 and 1 are flags beside what the table is about.</summary>
    private const int FewestMarks = 8;

    /// <summary>So many fractions in an array are an embedding, whose noise z-scores would blow up.</summary>
    private const int EmbeddingColumns = 32;

    private static readonly ObjectiveSpec Location = new(FacilityLocation.Type);

    /// <summary>Null if no column can be read by any objective.</summary>
    public Suggestion? Suggest() =>
        Places() ?? Distances() ?? Vectors() ?? Prose() ?? Features() ?? Text() ?? LastResort();

    /// <summary>
    /// The columns for an objective of numbers that names none: those of <see cref="Suggest"/>, if it can read them.
    /// </summary>
    public Suggestion? For(ObjectiveSpec objective)
    {
        var measures = columns.With(Role.Measure);

        // An objective without columns may say that it reads links.
        var input = (objective with { Columns = [block.Columns[0]] }).Inputs[0];
        var measuresDistances =
            (objective.Metric ?? objective.Type.Metrics.Cast<Metric?>().FirstOrDefault())
            is Metric.Euclidean
                or Metric.Distance;
        return objective.Metric switch
        {
            Metric.Precomputed => Distances() ?? Costs(),
            Metric.Geo => Places(),
            _ when measuresDistances => Places() ?? Distances(),
            _ => null,
        }
            ?? Comparing(columns.Vectors(column => input.Kind != InputKind.Amounts || HoldsAmounts(column)))
            ?? Table(
                input.TakesCategories && measuresDistances ? columns.With(Role.Measure, Role.Category)
                : input.Kind == InputKind.Amounts ? Array.FindAll(measures, HoldsAmounts)
                : measures
            )
            ?? (measures.Length == 0 ? AnyNumbers() : null);
    }

    /// <summary>For coverage: the columns of a table of 0s and 1s, unless it has labels or sentences too.</summary>
    public Suggestion? Marks() =>
        columns.Wordiest(Role.Prose, Role.Labels) is null
        && columns.Free.Where(HoldsOnlyBits).ToArray() is { Length: >= FewestMarks } marks
        && 2 * marks.Length > block.Columns.Length
            ? new(new(Coverage.Type), marks, "the marks in")
            : null;

    /// <summary>For coverage.</summary>
    public Suggestion? Text()
    {
        var text = columns.Wordiest(Role.Prose)
            ?? columns.Wordiest(Role.Labels)
            ?? columns.Wordiest(Role.Text, Role.Category);
        return text is null ? null : Covering(text) with { IsLastResort = HoldsOnlyNames(text) };
    }

    private Suggestion? Places() =>
        columns.Coordinates() is not { } pair
            ? Comparing(Array.Find(columns.With(Role.Vector), column => column.HoldsPlaces))
        : ColumnChoice.AreDegrees(pair)
            ? new(Location with { Metric = Metric.Geo }, pair, "distance on the globe, from")
        : new(Location with { Metric = Metric.Euclidean }, pair, "distance in the plane, for want of degrees in");

    public Suggestion? Distances() =>
        DistanceTable.Find(block, columns) is { } square
            ? new(
                Location with
                {
                    Metric = Metric.Precomputed,
                },
                square,
                "the table as distances (the metric euclidean reads it as features), "
                    + "since zeros run down the diagonal of the square in"
            )
            : null;

    /// <summary>What few rows have a route to, or none, is to be served too.</summary>
    private Suggestion? Costs()
    {
        var costs = Array.FindAll(columns.With(Role.Measure, Role.Sparse), column => column.Kind == ColumnKind.Number);
        var numbered = costs.ToHashSet();
        bool IsCost(ColumnProfile column) =>
            column.Kind == ColumnKind.Empty
                ? column.Texts.Length > 0 || (column.Index > costs[0].Index && column.Index < costs[^1].Index)
                : numbered.Contains(column);
        return costs.Length == 0
            ? null
            : new(Location with { Metric = Metric.Precomputed }, [.. columns.Free.Where(IsCost)], "the costs in");
    }

    private Suggestion? Vectors() => Comparing(columns.Vectors(_ => true));

    private static Suggestion? Comparing(ColumnProfile? column) =>
        column switch
        {
            null => null,
            { HoldsBits: true } bits => new(Location with { Metric = Metric.Tanimoto }, [bits], "the shared bits in"),
            { HoldsPlaces: true } places => new(
                Location with
                {
                    Metric = Metric.Geo,
                },
                [places],
                "distance on the globe, from"
            ),
            var points
                when ColumnWords.IsPosition(points.Name)
                    || points.Texts[0].StartsWith("POINT", StringComparison.Ordinal) => new(
                Location with
                {
                    Metric = Metric.Euclidean,
                },
                [points],
                "euclidean distance between the points in"
            ),
            var vectors => new(Location with { Metric = Metric.Cosine }, [vectors], "the cosine of the vectors in"),
        };

    private Suggestion? Prose()
    {
        ColumnProfile[] measures = [.. columns.With(Role.Measure).Where(column => column.Varies)];
        var weight = measures.Length + (columns.With(Role.Category).Count(category => category.Distinct > 1) / 2);
        var onlyGrades =
            measures.Length > 0 && measures.All(column => column is { IsWhole: true, Distinct: <= MostGrades });
        var text = columns.Wordiest(Role.Prose)
            ?? (
                onlyGrades && columns.Wordiest(Role.Text) is { } phrases && TextRoles.HoldsPhrases(phrases)
                    ? phrases
                    : null
            );
        return text is not null && weight <= Math.Clamp(text.Words / WordsOfNumber, StrayNumbers, MostOutweighed)
            ? Covering(text)
            : null;
    }

    /// <summary>
    /// Without a number, a category or two say less than a column of labels or phrases. So does a lone number, such as
    /// a film's year, than the lists of labels.
    /// </summary>
    private Suggestion? Features()
    {
        var hasLabels = columns.With(Role.Labels).Any(TextRoles.IsRichInLabels);
        var hasText = columns.With(Role.Labels).Length > 0 || columns.With(Role.Text).Any(TextRoles.HoldsPhrases);
        var categories = columns.With(Role.Category).Length;
        var isEnough =
            columns.With(Role.Measure).Count(column => column.Varies) > (hasLabels && categories == 0 ? 1 : 0)
            || categories > (hasText ? 2 : 1)
            || columns.With(Role.Labels, Role.Text, Role.Category).Length == 0;
        return isEnough ? Table(columns.With(Role.Measure, Role.Category)) : null;
    }

    private Suggestion? Table(ColumnProfile[] features)
    {
        if (features.Length == 0)
        {
            return null;
        }

        if (block.Cells is SparseCells)
        {
            return new(Location with { Metric = Metric.Cosine }, features, "the cosine of the sparse rows in");
        }

        if (features.Length >= FingerprintColumns && features.All(HoldsOnlyBits))
        {
            return new(Location with { Metric = Metric.Tanimoto }, features, "the shared bits in");
        }

        if (features.Length >= EmbeddingColumns && HoldsFractions(block.Cells))
        {
            return new(Location with { Metric = Metric.Euclidean }, features, "euclidean distance in the embedding of");
        }

        var hasNumbers = features.Any(column => columns.RoleOf(column) != Role.Category);
        return new(
            Location with
            {
                Metric = Metric.Euclidean,
                Standardize = hasNumbers,
            },
            features,
            hasNumbers ? "euclidean distance in standardized" : "the values that differ in"
        );
    }

    private Suggestion? LastResort() =>
        AnyNumbers()
        ?? (
            columns
                .Free.Where(column =>
                    column.Kind == ColumnKind.Text
                    && (columns.RoleOf(column) != Role.Constant || block.Columns.Length == 1)
                )
                .MaxBy(column => column.Words)
                is { } text
            && columns.With(Role.UnreadVectors).Length == 0
                ? Covering(text) with
                {
                    IsLastResort = true,
                }
                : null
        );

    private Suggestion? AnyNumbers()
    {
        ColumnProfile[] Readable(params Role[] roles) =>
            Array.FindAll(columns.With(roles), column =>
                column.Kind == ColumnKind.Number && column.Numbers.Max(Math.Abs) <= NumberColumn.Largest
            );

        var codes = Table(Readable(Role.RunningNumber, Role.ClassLabel, Role.Code));
        return Comparing(Array.Find(columns.With(Role.Sparse), column => column.Kind == ColumnKind.Vector))
            ?? Table(Readable(Role.Sparse))
            ?? (codes is null ? null : codes with { IsLastResort = block.Columns.Length > 1 });
    }

    private Suggestion Covering(ColumnProfile text) =>
        columns.RoleOf(text) == Role.Labels
            ? new(new(Coverage.Type) { Separator = TextRoles.SeparatorOf(text) }, [text], "the labels in")
            : new(new(Coverage.Type), [text], "the words in");

    private static bool HoldsAmounts(ColumnProfile column) => column is { HasNegatives: false, HoldsPlaces: false };

    private static bool HoldsFractions(Cells cells) =>
        cells switch
        {
            MatrixCells<float> array => array.Values.Any(IsFraction),
            MatrixCells<double> array => array.Values.Any(IsFraction),
            _ => false,
        };

    private static bool IsFraction<T>(T number)
        where T : INumber<T> => T.IsFinite(number) && !T.IsInteger(number);

    private static bool HoldsOnlyBits(ColumnProfile column) =>
        column.Kind == ColumnKind.Number && column.Numbers.Count > 0 && column.Numbers.All(number => number is 0 or 1);

    /// <summary>Where each row has one word of its own, any is as good as another.</summary>
    private static bool HoldsOnlyNames(ColumnProfile text) =>
        text.Words <= 1
        && text.Distinct == text.Rows
        && text.Rows > 1
        && !text.Texts.Any(cell => cell.Any(char.IsPunctuation));
}
