using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Constraints;

/// <summary>
/// Finds how groups are spelled. Rules know a group by a hash, and only rows hold its name, so that erasing them
/// erases that too.
/// </summary>
internal static class GroupNames
{
    /// <summary>The name that the recipe has for a group, or else one of its rows; null if neither does.</summary>
    public static string? Of(Quota quota, ulong group, RowBlock rows, IEnumerable<int> members) =>
        quota.NameOf(group)
        ?? members.Select(row => Condition.FieldOf(rows, quota.Column)?.Values.Text(row).Trim()).FirstOrDefault();
}
