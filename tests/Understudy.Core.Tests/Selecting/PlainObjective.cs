using Understudy.Core.Tests.Objectives;
using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Selecting;

/// <summary>
/// Any objective on a block, by the manual's formulas. Of the engine it reads only which rows were sampled.
/// </summary>
internal sealed class PlainObjective(ObjectiveSpec spec, RowBlock rows, ObjectiveFit fit)
{
    private readonly Term[] terms = spec.TermsOver(fit);

    /// <summary>What each row stands for in the reference; 0 if it is not in it.</summary>
    private readonly double[] weights = Array.ConvertAll(rows.Keys, key =>
        Array.IndexOf(fit.Reference.Keys, key) is >= 0 and var place
            ? fit.Scale * (fit.Shares is [] ? 1 : fit.Shares[place])
            : 0
    );

    public double Value(int[] set) => terms.Sum(term => term.Spec.Weight * ValueOf(term, set));

    private double ValueOf(Term term, int[] set)
    {
        if (rows.Inputs[term.Slot] is SetColumn sets)
        {
            var things = set.SelectMany(row => sets[row].ToArray()).ToList();
            return term.Spec.Type.Name == "coverage"
                ? things.Distinct().Count()
                : things.Count
                    - (term.Spec.Get(GraphCut.Redundancy) * things.Count(key => set.Any(row => rows.Keys[row] == key)));
        }

        var leaf = term.Spec.NeedsSpread ? term.Spec.With(LogDet.Bandwidth, fit.Leaves[term.Leaf].Spread) : term.Spec;
        return term.Spec.SumsOverReference && fit.Reference.Count == 0
            ? 0
            : Formulas.Value(
                leaf,
                Formulas.Raw(rows.Numbers(term.Slot)),
                set,
                term.Spec.SumsOverReference ? weights : null
            );
    }
}
