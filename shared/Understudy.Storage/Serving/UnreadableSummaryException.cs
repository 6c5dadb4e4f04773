namespace Understudy.Storage.Serving;

/// <summary>The blob of a summary or of its reserve is damaged, or is gone because another has replaced it.</summary>
internal sealed class UnreadableSummaryException(Exception cause) : Exception(cause.Message, cause);
