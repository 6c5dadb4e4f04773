namespace Understudy.Storage.State;

/// <summary>Why a kind of job failed the last time, and how long it rests.</summary>
/// <param name="IsUnexpected">Whether the input is not known to be the cause, so that trying again may help.</param>
internal sealed record Failure(JobKind Kind, Notice Notice, bool IsUnexpected, DateTimeOffset At)
{
    // Short enough for a passing fault to go almost unnoticed.
    private const double FirstPauseSeconds = 2;

    // A fault that someone mends in storage tells nobody, so it is still looked at hourly.
    private const double LongestPauseSeconds = 3600;

    /// <summary>The failures in a row. Each doubles the pause.</summary>
    public int Count { get; init; } = 1;

    public DateTimeOffset RetryAt =>
        At.AddSeconds(Math.Min(LongestPauseSeconds, FirstPauseSeconds * Math.Pow(2, Count - 1)));
}
