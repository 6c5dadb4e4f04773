using Understudy.Storage.Serving;

namespace Understudy.Storage.Jobs;

/// <summary>
/// When lasting deletions call for a build. Only deletions since the last attempt count, so a build that cannot help is
/// not repeated.
/// </summary>
internal sealed class Repair(Answers answers)
{
    private const double ClearlyLower = 0.9;

    public static bool HasUsedHalfOfBudget(Snapshot now) =>
        HasNewDeletions(now) && 2L * now.DeletionsUsed >= now.State.Summary!.Budget;

    public async Task<bool> IsDueAsync(Snapshot now)
    {
        if (!HasNewDeletions(now) || HasUsedHalfOfBudget(now))
        {
            return HasNewDeletions(now);
        }

        try
        {
            var built = now.State.Summary!;
            var answer = await answers.LastingAsync(now);
            return answer.Source == AnswerSource.Reserve
                || answer.Items.Count < built.FullAnswer
                || answer.Unmet.Count > built.Unmet
                || answer.AtLeast < ClearlyLower * built.AtLeast;
        }
        catch (Exception unusable) when (!StorageAccount.IsOutage(unusable))
        {
            return true;
        }
    }

    private static bool HasNewDeletions(Snapshot now) =>
        now.State.Summary is not null && now.Tombstones.Requests > now.State.TriedDeletions;
}
