using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>A recipe's <c>keep</c> and <c>where</c>: the rows that must be picked, and those that may be.</summary>
internal sealed class Eligibility(Recipe recipe)
{
    public HashSet<ulong> Kept { get; } = [.. recipe.Constraint.Keep.Select(id => Hashing.Key(id))];

    public bool AdmitsAll => recipe.Constraint.Where.Count == 0;

    /// <summary>Not thread-safe.</summary>
    public Predicate<int> Of(RowBlock rows)
    {
        var passes = Condition.All(recipe.Constraint.Where, rows, recipe.Input);
        return row => passes(row) || Kept.Contains(rows.Keys[row]);
    }

    public int[] RowsOf(RowBlock rows) => AdmitsAll ? rows.AllRows() : Array.FindAll(rows.AllRows(), Of(rows));

    public RowBlock Filter(RowBlock rows) => AdmitsAll ? rows : rows.Where(Of(rows).Invoke);

    /// <summary>The kept rows of a block, refused if they break the constraint.</summary>
    public static int[] Allowed(IEnumerable<int> kept, RowBlock rows, Feasibility constraint)
    {
        var set = constraint.Start();
        foreach (var row in kept)
        {
            if (!set.CanAdd(row))
            {
                var cause =
                    set.IsFull ? $"there are more kept ids than the size of {set.Rows.Count}"
                    : set.Rows.Count == 0 ? "the constraint never allows it"
                    : "the constraint does not allow it beside the other kept ids";
                throw new InvalidInputException(
                    $"The id {Names.Quote(rows.Id(row))} cannot be kept: {cause}.",
                    $"An id cannot be kept: {cause}."
                );
            }

            set.Add(row);
        }

        return [.. set.Rows];
    }

    public static InvalidInputException NotAtHand(string id, string place) =>
        new(
            $"The id {Names.Quote(id)} cannot be kept: it is not {place}.",
            $"An id cannot be kept: it is not {place}."
        );

    /// <summary>Refuses a kept id that a pool of all kept rows lacks, or that the constraint bars.</summary>
    public void RequireKept(RowBlock pool, IConstraint constraint)
    {
        var rows = Kept.Count == 0 ? [] : pool.Numbering();
        int Find(string id) =>
            rows.TryGetValue(Hashing.Key(id), out var row)
                ? row
                : throw NotAtHand(id, "among the rows that can be picked");
        Allowed([.. recipe.Constraint.Keep.Distinct().Select(Find)], pool, constraint.Over(pool));
    }
}
