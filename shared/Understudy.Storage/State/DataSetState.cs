using System.Security.Cryptography;
using Understudy.Storage.Deletions;

namespace Understudy.Storage.State;

/// <summary>
/// All that a data set consists of, but for its deletions and the files still in the drop box. Stored as JSON.
/// </summary>
/// <param name="Id">Tells this data set from earlier ones of its name.</param>
/// <param name="Secret">The key of the tombstones' hash.</param>
internal sealed record DataSetState(string Name, string Id, byte[] Secret)
{
    public int Format { get; init; } = Layout.Format;

    public bool Removing { get; init; }

    /// <summary>The recipe as it was given.</summary>
    public string? Recipe { get; init; }

    /// <summary>The recipe with all that the first file's columns settled. Null until a file is stored.</summary>
    public string? Resolved { get; init; }

    /// <summary>What was chosen from the columns, in words.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>The earliest first.</summary>
    public StoredFile[] Files { get; init; } = [];

    public Refusal[] Refused { get; init; } = [];

    /// <summary>Counts the changes that call for a build.</summary>
    public int Revision { get; init; }

    /// <summary>
    /// The revision and the deletion requests that the last build saw, whether it succeeded or failed.
    /// </summary>
    public int TriedRevision { get; init; }

    public int TriedDeletions { get; init; }

    public Failure? Failure { get; init; }

    public CurrentSummary? Summary { get; init; }

    public Checkpoint? Checkpoint { get; init; }

    /// <summary>The deletion requests whose rows are in no blob that this state names.</summary>
    public int Purged { get; init; }

    /// <summary>The deletion requests whose rows are in no blob at all.</summary>
    public int Erased { get; init; }

    public Run? Run { get; init; }

    public Job? Job { get; init; }

    /// <summary>The number of the latest job, and of the latest whose leftovers are deleted.</summary>
    public int Jobs { get; init; }

    public int Swept { get; init; }

    /// <summary>The rows of all files as they were read.</summary>
    public long Rows => Files.Sum(file => file.Rows);

    public bool NeedsBuild => Files.Length > 0 && Revision > TriedRevision;

    public static DataSetState New(string name) =>
        new(
            name,
            RandomNumberGenerator.GetHexString(12, lowercase: true),
            RandomNumberGenerator.GetBytes(KeyedHash.SecretBytes)
        );

    public Recipe GivenRecipe() => Recipe is null ? new() : Understudy.Recipe.Parse(Recipe);

    public Recipe ResolvedRecipe() => Understudy.Recipe.Parse(Resolved!);

    public string Folder() => $"{Layout.DataOf(Name)}{Id}/";

    public string Folder(int job) => $"{Folder()}{job}/";

    /// <summary>The table key of a deletion request, and the start of the keys of a job's buckets.</summary>
    public string RowKey(int number) => $"{Id}-{Layout.Number(number)}";

    public Shard[] Shards() => [.. Files.SelectMany(ShardsOf)];

    public IEnumerable<Shard> ShardsOf(StoredFile file) =>
        file.Writers.Select((writer, index) => ShardOf(file.Key, index, writer));

    public Shard ShardOf(string fileKey, int index, int writer) => new($"{Folder(writer)}{fileKey}-{index}");

    /// <summary>Every blob that must stay.</summary>
    public IEnumerable<string> Blobs() =>
        Shards()
            .SelectMany(shard => new[] { shard.Rows, shard.Keys })
            .Concat(new[] { Summary?.Blob, Checkpoint?.Blob }.OfType<string>());

    public Refusal? RefusalOf(Upload upload) => Array.Find(Refused, refusal => refusal.Upload == upload);

    public DataSetState Beating() =>
        Run is null ? this : this with { Run = Run with { Heartbeat = DateTimeOffset.UtcNow } };

    public Job NextJob(JobKind kind, int deletions) => new(Jobs + 1, kind, deletions, DateTimeOffset.UtcNow);

    /// <summary>A repair counts as a revision, so that it is begun again if its orchestration is lost.</summary>
    public DataSetState Beginning(Job job)
    {
        var revision = job.Kind == JobKind.Build && !NeedsBuild ? Revision + 1 : Revision;
        return this with { Jobs = job.Number, Revision = revision, Job = job with { Revision = revision } };
    }

    /// <summary>Ends the current build, well or badly.</summary>
    public DataSetState Tried() =>
        this with
        {
            Job = null,
            TriedRevision = Job!.Revision,
            TriedDeletions = Job.Deletions,
        };

    public DataSetState Failing(Notice notice, bool isUnexpected) =>
        (Job!.Kind == JobKind.Build ? Tried() : this with { Job = null }) with
        {
            Failure = new(Job.Kind, notice.After(Job.Deletions), isUnexpected, DateTimeOffset.UtcNow),
        };

    /// <summary>Asks for a build, after which earlier refusals no longer make the data set's state "failed".</summary>
    public DataSetState Revised() =>
        this with
        {
            Revision = Revision + 1,
            Refused = Array.ConvertAll(Refused, refusal => refusal with { IsNews = false }),
        };
}
