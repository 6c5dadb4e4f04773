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

    /// <summary>Fixes f from a uniform <paramref name="sample"/> of all <paramref name="rows"/>.</summary>
    /// <param name="moments">Of each leaf that is standardized.</param>
    public static ObjectiveFit Of(ObjectiveSpec spec, RowBlock sample, long rows, Moments[] moments)
    {
        var terms = spec.TermsOver(None);
        Leaf Fitted(Term term)
        {
            var scaling = term.Spec.Standardize ? moments[term.Leaf].ToScaling() : Scaling.None;
            var space = new Space(term.Spec.Metric ?? Metric.Euclidean, scaling);
            return new(scaling, term.Spec.NeedsSpread ? space.Centre(sample.Numbers(term.Slot)).Spread : 0);
        }

        var leaves = Array.ConvertAll(terms, Fitted);
        if (!spec.SumsOverReference)
        {
            return None with { Leaves = leaves };
        }

        var unused = new SetColumn(Ragged<ulong>.Blank(sample.Count));
        var inputs = terms.SelectMany(term =>
            term.Spec.Inputs.Select((_, i) => term.Spec.SumsOverReference ? sample.Inputs[term.Slot + i] : unused)
        );
        return new(sample.WithoutFields().WithInputs([.. inputs]), (double)rows / sample.Count, leaves);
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
        return fit;
    }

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

    /// <param name="Scaling">Of the leaf's columns.</param>
    /// <param name="Spread">The reference rows' RMS distance to their mean, where the leaf needs it; else 0.</param>
    internal sealed record Leaf(Scaling Scaling, double Spread)
    {
        public bool IsSound =>
            Spread is >= 0 and < 1e150
            && Scaling.Means.Length == Scaling.Factors.Length
            && Scaling.Means.All(mean => Math.Abs(mean) <= 2 * NumberColumn.Largest)
            && Scaling.Factors.All(factor => factor is >= 0 and <= 2e100);
    }
}
