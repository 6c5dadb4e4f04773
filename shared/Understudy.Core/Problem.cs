using Understudy.Binary;
using Understudy.Objectives;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Summarizers;

namespace Understudy;

/// <summary>A recipe put to its data: everything that both phases need beside the rows.</summary>
/// <param name="recipe">Resolved, and with its seed.</param>
/// <param name="frame">What the data fixed of f.</param>
/// <param name="rank">The paper's k.</param>
/// <param name="rows">Of the data that <paramref name="frame"/> was fitted to.</param>
/// <param name="own">A user's model in place of the recipe's.</param>
/// <param name="made">The model, where another problem has the same.</param>
internal sealed class Problem(Recipe recipe, Frame frame, int rank, long rows, Model? own, Lazy<Model>? made = null)
    : IStorable<Problem>
{
    private readonly Lazy<Model> model = made ?? new(() => own ?? Model.Of(recipe, frame));

    public Recipe Recipe => recipe;

    public Frame Frame => frame;

    public long Rows => rows;

    public Model Model => model.Value;

    public Parameters Parameters { get; } =
        ParametersOf(recipe, rank, own?.Objective.IsMonotone ?? recipe.Objective!.IsMonotone);

    public static Problem Read(ByteReader reader) => Read(reader, null);

    public static Problem Read(ByteReader reader, Model? own)
    {
        var (isOwn, recipe, frame) = (reader.Flag(), Recipe.Parse(reader.Text()), Frame.Read(reader));
        var (rank, rows) = (reader.Value<int>(), reader.Value<long>());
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
            recipe.Seed is not null && (isOwn || recipe.Objective?.Leaves().Count() == frame.Leaves.Length),
            "its recipe is incomplete"
        );
        ByteReader.Require(rank is > 0 and <= Limits.Size && rows >= 0, "its counts are out of range");
        return new(recipe, frame, rank, rows, own);
    }

    public Problem With(Frame changed) => new(recipe, changed, Parameters.Rank, rows, own);

    public Problem WithRank(int changed) => new(recipe, frame, changed, rows, own, model);

    /// <summary>Refuses stored rows that lack what this problem reads of them.</summary>
    public void Require(RowBlock block)
    {
        if (own is not null)
        {
            return;
        }

        var (slots, leaves) = (InputLayout.Of(recipe), recipe.Objective!.Leaves().ToArray());
        ByteReader.Require(
            block.Inputs.Length == slots.Length && slots.Zip(block.Inputs).All(pair => Suits(pair.Second, pair.First)),
            "its rows do not suit its recipe"
        );
        for (var slot = 0; slot < leaves.Length; slot++)
        {
            var (width, scaled) = (
                (block.Inputs[slot] as NumberColumn)?.Width,
                frame.Leaves[slot].Scaling.Means.Length
            );
            ByteReader.Require(scaled == 0 || scaled == width, "its scaling does not suit its rows");
            ByteReader.Require(
                !ObjectiveTypes.SumsOverReference(leaves[slot])
                    || (frame.Reference.Inputs.ElementAtOrDefault(slot) as NumberColumn)?.Width == width,
                "its reference does not suit its rows"
            );
        }
    }

    public void Write(ByteWriter writer)
    {
        writer.Flag(own is not null);
        writer.Text(recipe.ToJson());
        frame.Write(writer);
        writer.Value(Parameters.Rank);
        writer.Value(rows);
    }

    private static bool Suits(Column column, InputSlot slot) =>
        slot.Kind switch
        {
            InputKind.Numbers => column is NumberColumn,
            InputKind.Amounts => column is NumberColumn { HasNegative: false },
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
