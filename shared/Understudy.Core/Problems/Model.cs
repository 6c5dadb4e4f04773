using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>The f and the constraint of one problem: those of a recipe, or a library user's own.</summary>
internal sealed record Model(IObjective Objective, IConstraint Constraint, bool IsMonotone)
{
    /// <summary>Whether it is a user's code, which no file can hold.</summary>
    public bool IsOwn { get; private init; } = true;

    /// <summary>What a user's model was fitted with, if its objective is a recipe's.</summary>
    public ObjectiveFit? Fit { get; init; }

    /// <summary>How many of a row's first inputs the constraint never reads.</summary>
    private int ObjectiveSlots { get; init; }

    public static Model Of(Recipe recipe, ObjectiveFit fit, GroupSizes groups) =>
        new(recipe.Objective!.Create(fit), ConstraintOf(recipe, groups), recipe.Objective.IsMonotone)
        {
            IsOwn = false,
            ObjectiveSlots = recipe.Objective.Inputs.Length,
        };

    public static IConstraint ConstraintOf(Recipe recipe, GroupSizes groups) =>
        ConstraintTypes.Create(recipe.Constraint, recipe.Objective!.Inputs.Length, groups);

    /// <summary>Whether a row of <paramref name="block"/> can join the allowed set <paramref name="chosen"/>.</summary>
    public Predicate<int> Fits(RowBlock chosen, RowBlock block)
    {
        if (Constraint is SizeMatroid)
        {
            return _ => chosen.Count < Constraint.MostPicks;
        }

        var set = Constraint.Over(RowBlock.Concat(ForConstraint(chosen), ForConstraint(block))).Start(chosen.AllRows());
        return row => set.CanAdd(chosen.Count + row);
    }

    /// <summary>Those of some rows of a block that <see cref="Fits"/> lets join.</summary>
    public int[] Fitting(RowBlock chosen, RowBlock block, int[] rows)
    {
        var fits = Fits(chosen, Constraint is SizeMatroid ? block : ForConstraint(block).Take(rows));
        return [.. rows.Where((_, place) => fits(place))];
    }

    private RowBlock ForConstraint(RowBlock block)
    {
        var blank = new SetColumn(Ragged<ulong>.Blank(block.Count));
        return block
            .WithoutFields()
            .WithInputs([.. block.Inputs.Select((input, slot) => slot < ObjectiveSlots ? blank : input)]);
    }
}
