using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// What the data contributes to the definition of f. With the recipe, it fixes the objective for good.
/// </summary>
/// <param name="Reference">
/// The rows that stand for the data, with only the inputs that are summed over; empty if none is.
/// </param>
/// <param name="Scale">How many rows each of them stands for.</param>
/// <param name="Leaves">One for each leaf of the objective.</param>
internal sealed record ObjectiveFit(RowBlock Reference, double Scale, ObjectiveFit.Leaf[] Leaves)
{
    public static ObjectiveFit None { get; } = new(RowBlock.Empty, 1, []);

    /// <summary>
    /// A further factor on <see cref="Scale"/> for each reference row; empty if all stand for equally many.
    /// </summary>
    public double[] Shares { get; init; } = [];

    /// <summary>Whether the reference holds every row that needs serving, so that f is exact.</summary>
    public bool IsWhole { get; init; } = true;

    /// <summary>It follows from the problem, and is not stored.</summary>
    public Accuracy Accuracy { get; init; } = new(Picks: 1, PlanLimits.Default.MostRounding);

    /// <summary>
    /// Fixes f, with all of <paramref name="sample"/> as the reference for <paramref name="rows"/> rows.
    /// </summary>
    /// <param name="moments">Of each leaf that needs them.</param>
    public static ObjectiveFit Of(
        ObjectiveSpec spec,
        RowBlock sample,
        long rows,
        Moments[] moments,
        InputSpec? input = null
    )
    {
        Leaf Fitted(Term term)
        {
            var scaling = term.Spec.Type.Scaling(term.Spec)?.Invoke(moments[term.Leaf]) ?? Scaling.None;
            scaling = scaling.ExceptLast(input?.UnscaledPlacesIn(term.Spec.Inputs[0]) ?? 0);
            var space = new Space(term.Spec.Metric ?? Metric.Euclidean, scaling);
            return new(scaling, term.Spec.NeedsSpread ? space.Centre(sample.Numbers(term.Slot)).Spread : 0);
        }

        return (None with { Leaves = Array.ConvertAll(spec.TermsOver(None), Fitted) }).WithReference(
            spec,
            sample,
            rows
        );
    }

    public static ObjectiveFit Read(ByteReader reader)
    {
        var fit = new ObjectiveFit(
            RowBlock.Read(reader),
            reader.Value<double>(),
            reader.List(() => new Leaf(new(reader.Array<double>(), reader.Array<double>()), reader.Value<double>()))
        );
        ByteReader.Require(
            fit.Scale is > 0 and < 1e18 && fit.Leaves.All(leaf => leaf.IsSound),
            "the objective's scale is broken"
        );
        return fit with { IsWhole = fit.Scale == 1 };
    }

    /// <summary>The same f, summed over another sample of the <paramref name="rows"/>.</summary>
    public ObjectiveFit WithReference(ObjectiveSpec spec, RowBlock sample, long rows)
    {
        if (!spec.SumsOverReference)
        {
            return this;
        }

        var unused = new SetColumn(Ragged<ulong>.Blank(sample.Count));
        var inputs = spec.TermsOver(this)
            .SelectMany(term =>
                term.Spec.Inputs.Select((_, i) => term.Spec.SumsOverReference ? sample.Inputs[term.Slot + i] : unused)
            );
        return new(sample.WithoutFields().WithInputs([.. inputs]), (double)rows / sample.Count, Leaves)
        {
            IsWhole = sample.Count == rows,
            Accuracy = Accuracy,
        };
    }

    /// <summary>Itself, if the reference holds none of those rows.</summary>
    public ObjectiveFit Without(Func<ulong, bool> isErased)
    {
        var staying = Array.FindAll(Reference.AllRows(), row => !isErased(Reference.Keys[row]));
        return staying.Length == Reference.Count ? this : Taking(staying);
    }

    /// <summary>With these rows of the reference, in this order.</summary>
    public ObjectiveFit Taking(int[] rows) =>
        this with
        {
            Reference = Reference.Take(rows),
            Shares = Shares.Length == 0 ? [] : Array.ConvertAll(rows, row => Shares[row]),
        };

    public void Write(ByteWriter writer)
    {
        Reference.Write(writer);
        writer.Value(Scale);
        writer.List(Leaves, leaf =>
        {
            writer.Array<double>(leaf.Scaling.Means);
            writer.Array<double>(leaf.Scaling.Factors);
            writer.Value(leaf.Spread);
        });
    }

    /// <summary>Reads what <see cref="WriteSampling"/> wrote, which format 1 lacks.</summary>
    public ObjectiveFit WithSampling(ByteReader reader)
    {
        var read = this with { IsWhole = reader.Flag(), Shares = reader.Array<double>() };
        var isCounted = read.Shares.Length == 0 || read.Shares.Length == Reference.Count;
        ByteReader.Require(
            isCounted && Array.TrueForAll(read.Shares, share => share is > 0 and < 1e60),
            "the reference's weights are broken"
        );
        return read;
    }

    public void WriteSampling(ByteWriter writer)
    {
        writer.Flag(IsWhole);
        writer.Array<double>(Shares);
    }

    public ObjectiveFit WithDivisors(ByteReader reader)
    {
        var divisors = reader.Array<double>();
        ByteReader.Require(
            divisors.Length == Leaves.Length && Array.TrueForAll(divisors, divisor => divisor is > 1e-100 and < 1e100),
            "its terms' divisors are broken"
        );
        return this with { Leaves = [.. Leaves.Zip(divisors, (leaf, divisor) => leaf with { Divisor = divisor })] };
    }

    public void WriteDivisors(ByteWriter writer) =>
        writer.Array<double>(Array.ConvertAll(Leaves, leaf => leaf.Divisor));

    public ObjectiveFit WithAddedVariance(ByteReader reader)
    {
        var added = reader.Value<double>();
        ByteReader.Require(Leaves.Length == 1 && added is > 0 and < 1e150, "its baseline is broken");
        return this with { Leaves = [Leaves[0] with { AddedVariance = added }] };
    }

    /// <param name="Scaling">Of the leaf's columns.</param>
    /// <param name="Spread">The reference rows' RMS distance to their mean, where the leaf needs it; else 0.</param>
    internal sealed record Leaf(Scaling Scaling, double Spread)
    {
        /// <summary>In a normalized mix, what greedy reaches on the leaf's term alone.</summary>
        public double Divisor { get; init; } = 1;

        /// <summary>
        /// What the baselines' σ² has beyond the clients' own, where no row that can be picked lies near.
        /// </summary>
        public double AddedVariance { get; init; }

        public bool IsSound =>
            Spread is >= 0 and < 1e150
            && Scaling.Means.Length == Scaling.Factors.Length
            && Scaling.Means.All(mean => Math.Abs(mean) <= 2 * NumberColumn.Largest)
            && Scaling.Factors.All(factor => factor is >= 0 and <= 2e100);
    }
}
