using Understudy.Matroids;
using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy;

/// <summary>The f and the matroid of one problem: those of a recipe, or a library user's own.</summary>
internal sealed record Model(IObjective Objective, IMatroid Matroid)
{
    /// <summary>Whether it is a user's code, which no file can hold.</summary>
    public bool IsOwn { get; private init; } = true;

    /// <summary>How many of a row's first inputs the matroid never reads.</summary>
    private int ObjectiveSlots { get; init; }

    public static Model Of(Recipe recipe, Frame frame) =>
        new(ObjectiveTypes.Create(recipe.Objective!, frame), MatroidOf(recipe))
        {
            IsOwn = false,
            ObjectiveSlots = frame.Leaves.Length,
        };

    public static IMatroid MatroidOf(Recipe recipe) =>
        MatroidTypes.Create(recipe.Constraint, recipe.Objective!.Leaves().Count());

    /// <summary>
    /// Whether a row of <paramref name="block"/> can join the independent rows <paramref name="chosen"/>.
    /// </summary>
    public Predicate<int> Fits(RowBlock chosen, RowBlock block)
    {
        if (Matroid is SizeMatroid)
        {
            return _ => chosen.Count < Matroid.MostPicks;
        }

        var set = Matroid.Over(RowBlock.Concat(ForMatroid(chosen), ForMatroid(block))).Start(chosen.AllRows());
        return row => set.CanAdd(chosen.Count + row);
    }

    private RowBlock ForMatroid(RowBlock block)
    {
        var blank = new SetColumn(Ragged<ulong>.Blank(block.Count));
        return block
            .WithoutFields()
            .WithInputs([.. block.Inputs.Select((input, slot) => slot < ObjectiveSlots ? blank : input)]);
    }
}
