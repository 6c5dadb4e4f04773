using System.Text.Json;
using System.Text.Json.Nodes;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy;

/// <summary>What to read, what makes a selection good, what it must obey, and how many deletions to survive.</summary>
public sealed record Recipe
{
    internal InputSpec Input { get; init; } = new();

    /// <summary>Null until it is chosen from the columns.</summary>
    internal ObjectiveSpec? Objective { get; init; }

    internal ConstraintSpec Constraint { get; init; } = new();

    /// <summary>The paper's d.</summary>
    internal int Deletions { get; init; } = 50;

    internal Algorithm Algorithm { get; init; }

    internal double? Epsilon { get; init; }

    internal bool Rehearse { get; init; } = true;

    /// <summary><see cref="int.MaxValue"/> stands for "all".</summary>
    internal int? Reference { get; init; }

    internal Solver? Solver { get; init; }

    /// <summary>The effort of polishing, where the recipe states it: 1 for <c>true</c>, 0 for <c>false</c>.</summary>
    internal double? Polish { get; init; }

    internal double PolishEffort => Polish ?? (Solver is null ? 1 : 0);

    /// <summary>
    /// The most rows kept beyond the summary; null for the default, which is none outside the service.
    /// </summary>
    internal int? Reserve { get; init; }

    internal long? Seed { get; init; }

    /// <summary>No part of the JSON form.</summary>
    internal PlanLimits PlanLimits { get; init; } = PlanLimits.Default;

    /// <summary>What is read of each row: the objective's inputs, then the constraint's.</summary>
    internal InputSlot[] Inputs =>
        [.. BarsNegativeScores ? [Score.AnySign(Objective!)] : Objective!.Inputs, .. Constraint.Inputs];

    /// <summary>The column that holds the ids; null if rows go by their numbers.</summary>
    internal string? IdColumn =>
        Input.Id ?? (Objective?.Inputs.Any(slot => slot.Kind == InputKind.Links) == true ? "node" : null);

    /// <summary>The objective's columns, if each is named by the id of a row and goes when that is erased.</summary>
    internal IReadOnlyList<string> ColumnsOfRows => Input.Square == true ? Objective?.Columns ?? [] : [];

    /// <summary>Of a square's stored columns, those of deleted rows, unless a rule reads them.</summary>
    internal HashSet<string> DeletedAmong(IEnumerable<string> columns, Func<ulong, bool> isDeleted) =>
        [
            .. columns
                .Where(column => Input.Square == true && column != Input.Id && isDeleted(Hashing.Key(column)))
                .Except(Constraint.Inputs.SelectMany(slot => slot.Columns))
                .Except(Constraint.Where.Select(condition => condition.Column)),
        ];

    /// <summary>The rows without those fields.</summary>
    internal RowBlock WithoutDeletedColumns(RowBlock rows, Func<ulong, bool> isDeleted) =>
        Input.Square == true && DeletedAmong(rows.Fields.Select(shown => shown.Name), isDeleted) is var deleted
            ? rows.WithFields(Array.FindAll(rows.Fields, shown => !deleted.Contains(shown.Name)))
            : rows;

    private bool BarsNegativeScores =>
        Objective!.Type == Score.Type
        && Constraint.Where.Any(condition =>
            condition.Min >= 0 && Hashing.Fold(condition.Column) == Hashing.Fold(Objective.Column!)
        );

    /// <summary>Reads a recipe from its JSON form.</summary>
    /// <exception cref="InvalidInputException">The text is no valid recipe.</exception>
    public static Recipe Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return RecipeJson.Parse(json, Read);
    }

    /// <summary>The JSON form, which <see cref="Parse"/> reads back.</summary>
    public string ToJson() => ToJson(indented: true);

    /// <summary>Two recipes are equal if their JSON forms are.</summary>
    public bool Equals(Recipe? other) => ReferenceEquals(this, other) || other?.ToJson() == ToJson();

    /// <inheritdoc/>
    public override int GetHashCode() => ToJson().GetHashCode(StringComparison.Ordinal);

    internal string ToJson(bool indented) => RecipeJson.Text(ToNode(), indented);

    /// <summary>What this recipe meant when summaries had format 1.</summary>
    internal Recipe AsInFormatOne() =>
        this with
        {
            Objective = Objective?.Map(FacilityLocation.AsInFormatOne),
            Polish = 0,
        };

    /// <summary>The same, with a size that is a share turned into a number.</summary>
    internal Recipe ForRows(long rows) =>
        Constraint.Share is { } share
            ? this with
            {
                Constraint = Constraint with { Size = share.Of(rows), Share = null },
            }
            : this;

    /// <summary>Refuses more picks than a summary can be made for.</summary>
    internal Recipe ForSummary() =>
        Constraint.Size > Limits.Size
            ? throw new InvalidInputException(
                $"A summary is for at most {Limits.Size:N0} picks, not {Constraint.Size:N0}. Select from the data "
                    + $"itself, as 'understudy select DATA' does, for up to {Limits.SizeFromData:N0}."
            )
            : this;

    /// <summary>The same, without the deleted ones among the ids that it keeps, lets be picked, or serves.</summary>
    internal Recipe Without(Func<ulong, bool> isDeleted)
    {
        string[] Left(IEnumerable<string> ids) => [.. ids.Where(id => !isDeleted(Hashing.Key(id)))];

        bool HoldsIds(string column) => IdColumn is { } name && Hashing.Fold(column) == Hashing.Fold(name);

        Condition Cleared(Condition condition) =>
            HoldsIds(condition.Column) && condition.Values is { } ids
                ? condition with
                {
                    Values = Left(ids),
                }
                : condition;


        // A table needs a column, even if no row is left.
        string[] served = [.. Left(ColumnsOfRows).DefaultIfEmpty("*")];
        return this with
        {
            Objective = ColumnsOfRows.Count == 0 ? Objective : Objective! with { Columns = served },
            Constraint = Constraint with
            {
                Keep = Left(Constraint.Keep),
                Where = [.. Constraint.Where.Select(Cleared)],
            },
        };
    }

    internal void WriteTo(Utf8JsonWriter json) => ToNode().WriteTo(json);

    /// <summary>Fixed defaults are spelled out, so that a stored recipe keeps its meaning.</summary>
    private JsonObject ToNode() =>
        new JsonObject
        {
            ["input"] = Input.ToNode().UnlessEmpty(),
            ["objective"] = Objective?.ToNode(),
            ["constraint"] = Constraint.ToNode().UnlessEmpty(),
            ["deletions"] = Deletions,
            ["algorithm"] = Names.Of(Algorithm),
            ["epsilon"] = Epsilon,
            ["rehearse"] = Rehearse,
            ["reference"] = Reference == int.MaxValue ? "all" : Reference,
            ["solver"] = Solver is { } solver ? Names.Of(solver) : null,
            ["polish"] = Polish switch
            {
                0 => false,
                1 => true,
                _ => (JsonNode?)Polish,
            },
            ["reserve"] = Reserve,
            ["seed"] = Seed,
        }.WithoutNulls();

    /// <summary>Refuses whatever can be seen to be wrong without the data.</summary>
    private static Recipe Read(RecipeNode node)
    {
        node.WithKeys(
            "input",
            "objective",
            "constraint",
            "deletions",
            "algorithm",
            "epsilon",
            "rehearse",
            "reference",
            "solver",
            "polish",
            "reserve",
            "seed"
        );
        var defaults = new Recipe();
        var recipe = new Recipe
        {
            Input = node["input"] is { } input ? InputSpec.Read(input) : defaults.Input,
            Objective = node["objective"] is { } objective ? ObjectiveSpec.Read(objective) : null,
            Constraint = node["constraint"] is { } constraint ? ConstraintSpec.Read(constraint) : defaults.Constraint,
            Deletions = node["deletions"]?.Count(0, Limits.Deletions) ?? defaults.Deletions,
            Algorithm = node["algorithm"]?.Choice<Algorithm>() ?? defaults.Algorithm,
            Epsilon = node["epsilon"] is { } epsilon ? ReadEpsilon(epsilon) : null,
            Rehearse = node["rehearse"]?.Flag() ?? defaults.Rehearse,
            Reference = node["reference"] is { } reference ? ReadReference(reference) : null,
            Solver = node["solver"]?.Choice<Solver>(),
            Polish = node["polish"] is { } polish ? ReadPolish(polish) : null,
            Reserve = node["reserve"]?.Count(0, Limits.Reserve),
            Seed = node["seed"]?.Whole(long.MinValue, long.MaxValue),
        };
        return recipe is { Algorithm: Algorithm.Exchange, Objective.IsMonotone: false }
            ? throw node.Required("algorithm").Invalid("'exchange' needs a monotone objective, and this one is not")
            : recipe;
    }

    private static double ReadEpsilon(RecipeNode node)
    {
        var epsilon = node.Number(Limits.SmallestEpsilon, 1);
        node.Expect(epsilon < 1, "below 1");
        return epsilon;
    }

    private static double ReadPolish(RecipeNode node) =>
        node.IsNumber ? node.Number(0, Limits.PolishEffort)
        : node.Flag() ? 1
        : 0;

    private static int ReadReference(RecipeNode node)
    {
        node.Expect(!node.IsText || node.Text() == "all", "a number of rows or \"all\"");
        return node.IsText ? int.MaxValue : node.Count(1, int.MaxValue);
    }
}
