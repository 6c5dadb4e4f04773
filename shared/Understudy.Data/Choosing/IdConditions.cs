using Understudy.Data.Binding;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data;

/// <summary>
/// A condition on the column of ids lists ids, which erasure must take out. <see cref="Recipe.Without"/> finds it only
/// under the very name in <c>input.id</c>, while a recipe may spell a column in any case, or leave its id to be chosen.
/// </summary>
internal static class IdConditions
{
    /// <summary>The same, with the conditions on the column of ids under the name that it has in the input.</summary>
    public static Recipe Respelled(Recipe recipe, ColumnNames names)
    {
        if (recipe.Input.Id is not { } id || recipe.Constraint.Where.Count == 0)
        {
            return recipe;
        }

        var conditions = recipe
            .Constraint.Where.Select(condition =>
                names.TryFind(condition.Column) == names.Find(id) ? condition with { Column = id } : condition
            )
            .GroupBy(condition => condition.Column)
            .Select(same => same.Aggregate(Condition.Both));
        return recipe with { Constraint = recipe.Constraint with { Where = [.. conditions] } };
    }

    /// <summary>A recipe as it was given, without the deleted ids that it names.</summary>
    /// <param name="id">The column of ids, named or chosen.</param>
    public static Recipe Without(Recipe given, string? id, Func<ulong, bool> isDeleted)
    {
        var spellings = given
            .Constraint.Where.Select(condition => condition.Column)
            .Where(column => id is not null && Hashing.Fold(column) == Hashing.Fold(id));
        var left = given.Without(isDeleted);
        foreach (var spelling in spellings)
        {
            left = (left with { Input = given.Input with { Id = spelling } }).Without(isDeleted);
        }

        return left with
        {
            Input = given.Input,
        };
    }
}
