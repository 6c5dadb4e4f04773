using System.Text.Json.Serialization;
using Understudy.Pipeline;

namespace Understudy.Storage.State;

[JsonConverter(typeof(JsonStringEnumConverter<JobKind>))]
internal enum JobKind
{
    Ingest,
    Purge,
    Build,

    /// <summary>Deletes what the others left behind. It adds no blob, so it needs no number and no activity.</summary>
    Sweep,
}

/// <summary>
/// The one piece of work that may add blobs to a data set now. It writes only in the folder of its number.
/// </summary>
/// <param name="Deletions">
/// The deletion requests that it takes into account, so that a repeated step writes the same bytes.
/// </param>
internal sealed record Job(int Number, JobKind Kind, int Deletions, DateTimeOffset Began)
{
    /// <summary>An ingestion's files, in their order.</summary>
    public Upload[] Uploads { get; init; } = [];

    /// <summary>How many of the files are stored or refused.</summary>
    public int UploadsDone { get; init; }

    /// <summary>How often the next file's reading has begun.</summary>
    public int Attempts { get; init; }

    /// <summary>The <see cref="DataSetState.Revision"/> that a build answers.</summary>
    public int Revision { get; init; }

    /// <summary>A build's seed, unless the recipe has one.</summary>
    public long Seed { get; init; }

    /// <summary>Requests beyond <see cref="Deletions"/> that had changed the served picks when a build began.</summary>
    public int LaterDeletions { get; init; }

    public int Round { get; init; }

    public BuildProgress? Progress { get; init; }

    public Job At(BuildPlan plan) => this with { Round = plan.Round, Progress = plan.Progress };
}

/// <summary>The orchestration that tends a data set, and when it last finished a step.</summary>
internal sealed record Run(string Instance, DateTimeOffset Heartbeat);

/// <summary>One version of a file in the drop box.</summary>
internal sealed record Upload(string Name, string Tag, long Bytes);
