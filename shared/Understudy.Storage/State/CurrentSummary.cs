namespace Understudy.Storage.State;

/// <summary>
/// The summary that answers, with what the status and the repair rule need to know without reading it.
/// </summary>
/// <param name="Job">The build that made it. A purge moves it to another blob.</param>
internal sealed record CurrentSummary(string Blob, int Job, string Version, DateTimeOffset BuiltAt)
{
    public required long DataRows { get; init; }

    public required int Budget { get; init; }

    /// <summary>The distinct ids that were deleted before its build.</summary>
    public required int DeletedIds { get; init; }

    public required SummarySize Size { get; init; }

    /// <summary>The rows that gave way to a later row of their id.</summary>
    public long Repeats { get; init; }

    /// <summary>Its first answer's bound.</summary>
    public double? AtLeast { get; init; }

    /// <summary>Its first answer's length; 0 where the objective may stop early, or a budget decides it.</summary>
    public int FullAnswer { get; init; }

    /// <summary>A warning for the status.</summary>
    public string? Caution { get; init; }

    /// <summary>How many minimums its first answer missed.</summary>
    public int Unmet { get; init; }

    /// <summary>Null if the summary holds every row, or the recipe asks for none.</summary>
    public StoredReserve? Reserve { get; init; }

    /// <summary>Whether the recipe has changed since, so that the next build need not start from its picks.</summary>
    public bool IsOfAnEarlierRecipe { get; init; }
}

internal sealed record StoredReserve(string Blob, int Rows);

internal sealed record SummarySize(int Rows, int ReferenceRows, long Bytes)
{
    public static SummarySize Of(Summary summary, long bytes) => new(summary.Ids.Count, summary.ReferenceRows, bytes);
}

/// <summary>A stream's state after the data set's first so many shards.</summary>
/// <param name="Repeats">The rows of those shards that were left out for a later row of their id.</param>
internal sealed record Checkpoint(string Blob, int Shards, long Rows, long Repeats, long Seed);
