using Understudy.Constraints;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>A recipe put to its data: everything that both phases need beside the rows.</summary>
/// <param name="recipe">Resolved, and with its seed.</param>
/// <param name="fit">What the data fixed of f.</param>
/// <param name="groups">What it fixed of the quotas.</param>
/// <param name="rank">The paper's k.</param>
/// <param name="rows">Of the data that <paramref name="fit"/> was fitted to.</param>
/// <param name="own">A user's model in place of the recipe's.</param>
/// <param name="made">The model, where another problem has the same.</param>
internal sealed class Problem(
    Recipe recipe,
    ObjectiveFit fit,
    GroupSizes groups,
    int rank,
    long rows,
    Model? own,
    Lazy<Model>? made = null
) : IStorable<Problem>
{
    private readonly Lazy<Model> model = made ?? new(() => own ?? Model.Of(recipe, FitFor(fit, recipe, rank), groups));

    private Lazy<Rounding> storedRounding = new(default(Rounding));

    public Recipe Recipe => recipe;

    public ObjectiveFit Fit { get; } = FitFor(fit, recipe, rank);

    public PlanLimits Limits => recipe.PlanLimits;

    /// <summary>As <see cref="Fit"/>, but also for a user's model, whose fit is not stored.</summary>
    public ObjectiveFit SampledFit => own?.Fit ?? Fit;

    /// <summary>Whether f is over all rows, and no estimate from a sample.</summary>
    public bool IsExact => SampledFit.IsWhole;

    /// <summary>
    /// Whether a pool's similarities are worth keeping for the passes that polishing makes over them.
    /// </summary>
    public bool HasCostlySimilarities => fit.Reference.Widths.Any(width => width >= SimilarityRows.ManyColumns);

    public GroupSizes Groups => groups;

    public long Rows => rows;

    public Eligibility Eligibility => field ??= new(recipe);

    /// <summary>The keys of the picks that were being served when a build began. A summary has none.</summary>
    public ulong[] Served { get; private set; } = [];

    /// <summary>
    /// Of the gains behind the stored bounds, where it may be more than that of the present model: they were scored by
    /// an earlier release, or before an erasure.
    /// </summary>
    public Rounding StoredRounding => storedRounding.Value;

    public Model Model => model.Value;

    public Parameters Parameters { get; } = ParametersOf(recipe, rank, own?.IsMonotone ?? recipe.Objective!.IsMonotone);

    public static Problem Read(ByteReader reader) => Read(reader, null);

    public static Problem Read(ByteReader reader, Model? own)
    {
        if (Sections.TryRead(reader) is not { } sections)
        {
            var old = ReadBasics(reader, GroupSizes.None, own);
            var asThen = new Problem(
                old.Recipe.AsInFormatOne(),
                old.Fit,
                old.Groups,
                old.Parameters.Rank,
                old.Rows,
                own
            );
            return asThen.WithRounding(null);
        }

        var sizes = sections.Optional("GROUPS", GroupSizes.Read, GroupSizes.None);
        var problem = sections.Required("BASICS", part => ReadBasics(part, sizes, own));
        var fit = sections.Required("SAMPLING", problem.Fit.WithSampling);
        fit = sections.Optional("DIVISORS", fit.WithDivisors, fit);
        fit = sections.Optional("BASELINE", fit.WithAddedVariance, fit);
        var rounding = sections.Optional<Rounding?>("rounding", part => Rounding.Read(part), null);
        var served = sections.Optional("served", part => part.Array<ulong>(), []);
        sections.RefuseUnknown();
        return problem.With(fit).WithServed(served).WithRounding(rounding);
    }

    public Problem With(ObjectiveFit changed) => Keeping(new(recipe, changed, groups, Parameters.Rank, rows, own));

    /// <param name="changed">One with the same objective and rules.</param>
    public Problem With(Recipe changed) => Keeping(new(changed, fit, groups, Parameters.Rank, rows, own, model));

    public Problem InDoublePrecision() =>
        Keeping(
            new(recipe with { PlanLimits = Limits with { MostRounding = 0 } }, fit, groups, Parameters.Rank, rows, own)
        );

    /// <summary>The same after a stream has brought rows that the reference was not drawn from.</summary>
    public Problem Outgrown() => fit.Reference.Count == 0 ? this : With(fit with { IsWhole = false });

    /// <summary>The rank bears on the model's precision.</summary>
    public Problem WithRank(int changed) =>
        changed == Parameters.Rank ? this : Keeping(new(recipe, fit, groups, changed, rows, own));

    public Problem WithServed(ulong[] keys) =>
        new(recipe, fit, groups, Parameters.Rank, rows, own, model) { Served = keys, storedRounding = storedRounding };

    /// <param name="rounding">Null for that of the releases which scored all data in single precision.</param>
    public Problem WithRounding(Rounding? rounding) =>
        new(recipe, fit, groups, Parameters.Rank, rows, own, model)
        {
            Served = Served,
            storedRounding = new(() => rounding ?? SingleRounding()),
        };

    /// <summary>Whether a row of the block can be in any selection at all. Not thread-safe.</summary>
    public Predicate<int> CanPick(RowBlock block)
    {
        var fits = Model.Fits(RowBlock.Empty, block);
        var isEligible = Eligibility.Of(block);
        return Eligibility.AdmitsAll ? fits : row => fits(row) && isEligible(row);
    }

    /// <summary>Refuses stored rows that lack what this problem reads of them.</summary>
    public void Require(RowBlock block)
    {
        if (own is not null)
        {
            return;
        }

        var slots = recipe.Inputs;
        var suits = block.Inputs.Length == slots.Length && block.Inputs.Zip(slots, Suits).All(suited => suited);
        ByteReader.Require(suits, "its rows do not suit its recipe");
        foreach (var term in recipe.Objective!.TermsOver(fit))
        {
            var width = (block.Inputs[term.Slot] as NumberColumn)?.Width;
            var scaled = fit.Leaves[term.Leaf].Scaling.Means.Length;
            ByteReader.Require(
                scaled == width || (scaled == 0 && term.Spec.Metric != Metric.Precomputed),
                "its scaling does not suit its rows"
            );
        }

        Require(fit, block);
    }

    /// <summary>Refuses a stored reference that lacks what this problem sums over.</summary>
    public void Require(ObjectiveFit sampled, RowBlock block)
    {
        var slots = recipe.Inputs;
        foreach (var term in recipe.Objective!.TermsOver(sampled).Where(term => term.Spec.SumsOverReference))
        {
            foreach (var slot in Enumerable.Range(term.Slot, term.Spec.Inputs.Length))
            {
                var input = sampled.Reference.Inputs.ElementAtOrDefault(slot) as NumberColumn;
                ByteReader.Require(
                    input?.Width == block.Numbers(slot).Width && Suits(input, slots[slot]),
                    "its reference does not suit its rows"
                );
            }
        }
    }

    public void Write(ByteWriter writer) =>
        Sections.Write(
            writer,
            ("BASICS", WriteBasics),
            ("SAMPLING", fit.WriteSampling),
            ("GROUPS", groups.IsNone ? null : groups.Write),
            ("DIVISORS", recipe.Objective is { Normalizes: true } ? fit.WriteDivisors : null),
            ("BASELINE", fit.Leaves is [{ AddedVariance: > 0 and var added }] ? part => part.Value(added) : null),
            ("rounding", part => part.Value(StoredRounding)),
            ("served", Served.Length == 0 ? null : part => part.Array<ulong>(Served))
        );

    private static ObjectiveFit FitFor(ObjectiveFit fit, Recipe recipe, int rank) =>
        fit with
        {
            Accuracy = new(rank, recipe.PlanLimits.MostRounding),
        };

    private Problem Keeping(Problem changed)
    {
        changed.Served = Served;
        changed.storedRounding = storedRounding;
        return changed;
    }

    private Rounding SingleRounding() =>
        Rounding.Sum(
            Model.Objective.Terms.Select(term =>
                (term.Weight, (term.Objective as FacilityLocation)?.Formula.SingleRounding ?? default)
            )
        );

    private static Problem ReadBasics(ByteReader reader, GroupSizes groups, Model? own)
    {
        var isOwn = reader.Flag();
        var recipe = Recipe.Parse(reader.Text());
        var fit = ObjectiveFit.Read(reader);
        var rank = reader.Value<int>();
        var rows = reader.Value<long>();

        if (isOwn != own is not null)
        {
            throw new InvalidInputException(
                isOwn
                    ? "This summary was made with a program's own objective. "
                        + "Only a program that supplies the same one can open it."
                    : "This summary was made by a recipe, and takes no other objective."
            );
        }

        ByteReader.Require(
            recipe.Seed is not null && (isOwn || recipe.Objective?.Leaves().Count() == fit.Leaves.Length),
            "its recipe is incomplete"
        );
        ByteReader.Require(rank is > 0 and <= Primitives.Limits.Size && rows >= 0, "its counts are out of range");
        return new(recipe, fit, groups, rank, rows, own);
    }

    private void WriteBasics(ByteWriter writer)
    {
        writer.Flag(own is not null);
        writer.Text(recipe.ToJson());
        fit.Write(writer);
        writer.Value(Parameters.Rank);
        writer.Value(rows);
    }

    private static bool Suits(Column column, InputSlot slot) =>
        slot.Kind switch
        {
            InputKind.Numbers => column is NumberColumn,
            InputKind.Amounts => column is NumberColumn { HasNegative: false } amounts
                && (slot.Width == 0 || slot.Width == amounts.Width),
            InputKind.Coordinates => column is NumberColumn { Width: 2 },
            InputKind.Group => column is SetColumn groups
                && Enumerable.Range(0, groups.Count).All(row => groups[row].Length == 1),
            _ => column is SetColumn,
        };

    private static Parameters ParametersOf(Recipe recipe, int rank, bool monotone) =>
        new(
            recipe.Algorithm,
            rank,
            recipe.Deletions,
            recipe.Epsilon ?? Parameters.DefaultEpsilon(monotone),
            monotone,
            recipe.Solver,
            recipe.Seed!.Value
        );
}
