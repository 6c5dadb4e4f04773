using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>The columns of a table of distances as clients. A column's baseline is its root mean square.</summary>
internal sealed class TableFormula : FacilityFormula
{
    private readonly int slot;

    public TableFormula(Term term)
    {
        slot = term.Slot;
        Baselines = term.Fit.Leaves[term.Leaf].Scaling.Means;
        Keys = ColumnKeys(Baselines.Length);
        Radius = term.Spec.Get(FacilityLocation.Within);
        NoRoute = term.Spec.Get(FacilityLocation.NoRoute);
    }

    public override ulong[] Keys { get; }

    public override double[] Baselines { get; }

    public override bool IsDistance => true;

    public override Rounding SingleRounding
    {
        get
        {
            var ofBaselines = HasCost ? 3 * Rounding.Unit * Baselines.Sum() : 0;
            return new(ofBaselines, ofBaselines, 2 * Rounding.Unit, Rounding.OfKernelSums);
        }
    }

    public static Scaling BaselinesOf(Moments moments) =>
        new(moments.RootMeanSquares(), Array.ConvertAll(moments.Means, _ => 1.0));

    public override void Require(RowBlock rows)
    {
        var column = rows.Numbers(slot);
        if (column.Count > 0 && column.Width != Count)
        {
            throw new InvalidInputException($"Some rows have {Count} distances and others {column.Width}.");
        }
    }

    public override DissimilarityWriter From(RowBlock rows, int[] picks)
    {
        var column = rows.Numbers(slot);
        return (_, count, into, stride) =>
        {
            for (var place = 0; place < picks.Length; place++)
            {
                column.CopyRow(picks[place], into.Slice(place * stride, count));
            }
        };
    }

    public override double Measure(double dissimilarity) => dissimilarity;
}
