using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>The constraint's part of a survey: it fixes the quotas and k, and refuses what cannot be met.</summary>
internal sealed class RuleSurveyor(Recipe recipe, Model? own)
{
    private readonly ConstraintSpec spec = recipe.Constraint;

    public int MostPicks => own?.Constraint.MostPicks ?? spec.MostPicks;

    /// <summary>Whether the quotas are left to the census, since they mean nothing before it.</summary>
    private bool HasRules => spec.HasMinimums || spec.Budget is not null;

    public Census CensusOf(RowBlock block, Eligibility eligibility) =>
        Census.Of(spec, FirstSlot(block), block, eligibility.Of(block));

    /// <summary>As much of the constraint as needs no census.</summary>
    public Feasibility MatroidOver(RowBlock block) =>
        HasRules
            ? ConstraintTypes.Frame(spec, FirstSlot(block)).Over(block)
            : (own?.Constraint ?? ConstraintTypes.Create(spec, FirstSlot(block))).Over(block);

    public RowBlock BasisOf(RowBlock block) =>
        block.Count == 0 ? block : block.Take(MatroidOver(block).Fill(Enumerable.Range(0, block.Count)));

    /// <summary>The groups, and the most rows in an allowed set: the rank of a matroid, and else a bound.</summary>
    /// <param name="survey">Of some rows.</param>
    /// <param name="afterDeletions">Lets minimums pass that the rows cannot meet. Answers then list them.</param>
    public (GroupSizes Groups, int MostPicks) Fit(Survey survey, bool afterDeletions)
    {
        var groups = survey.Census.Sizes(spec);
        if (!HasRules && !groups.Cross)
        {
            return (groups, survey.Basis.Count);
        }

        if (spec.Budget is not null || spec.Quotas.Count > 1)
        {
            RefuseWhatNeedsMatroid();
        }

        var audit = new RuleAudit(spec, survey.Census, groups);
        audit.RequireConsistent();
        if (!afterDeletions)
        {
            audit.RequireAttainable();
        }

        // Among quotas that cross, a set to which nothing can be added need not be a largest one.
        return (groups, HasRules ? Math.Min(audit.MostPicks, survey.Basis.Count) : audit.MostPicks);
    }

    private int FirstSlot(RowBlock block) => block.Inputs.Length - spec.Inputs.Length;

    private void RefuseWhatNeedsMatroid()
    {
        var cause =
            spec.Budget is not null ? "a budget is none"
            : spec.HasMinimums ? "minimums beside another quota are none"
            : $"the quotas on {Names.List([.. spec.Quotas.Select(quota => Names.Quote(quota.Column))])} cross";
        if (recipe.Algorithm != Algorithm.Centralized)
        {
            throw new InvalidInputException(
                $"The algorithm '{Names.Of(recipe.Algorithm)}' needs one matroid, and {cause}. Use 'centralized'."
            );
        }

        if (recipe.Solver is { } solver and not (Solver.Greedy or Solver.TwinGreedy))
        {
            throw new InvalidInputException(
                $"The solver '{Names.Of(solver)}' needs one matroid, and {cause}. Use 'greedy', 'twin-greedy' or none."
            );
        }
    }
}
