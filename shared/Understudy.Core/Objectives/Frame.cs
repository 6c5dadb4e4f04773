using Understudy.Binary;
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
internal sealed record Frame(RowBlock Reference, double Scale, Frame.Leaf[] Leaves)
{
    public static Frame None { get; } = new(RowBlock.Empty, 1, []);

    public static Frame Read(ByteReader reader)
    {
        var frame = new Frame(
            RowBlock.Read(reader),
            reader.Value<double>(),
            reader.List(() => new Leaf(new(reader.Array<double>(), reader.Array<double>()), reader.Value<double>()))
        );
        ByteReader.Require(
            frame.Scale is > 0 and < 1e18 && frame.Leaves.All(leaf => leaf.IsSound),
            "the objective's scale is broken"
        );
        return frame;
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
