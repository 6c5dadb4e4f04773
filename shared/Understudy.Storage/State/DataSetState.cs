using System.Security.Cryptography;
using System.Text.Json.Serialization;
using Understudy.Data;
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

    /// <summary>What makes that choice doubtful.</summary>
    public string[] ChoiceWarnings { get; init; } = [];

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

    /// <summary>The kinds of job whose last attempt failed, the latest last.</summary>
    public Failure[] Failures { get; init; } = [];

    /// <summary>Release 1.0 stored only the latest failure.</summary>
    [JsonPropertyName("failure")]
    public Failure? OnlyFailure
    {
        init => Failures = value is null ? Failures : [value];
    }

    /// <summary>The jobs that lost their orchestration since one last succeeded or something was asked for.</summary>
    public int Interruptions { get; init; }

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

    /// <summary>
    /// The deletion requests that a job has counted. No job would look at a new one of such a number.
    /// </summary>
    public int SpentRequests => Math.Max(Math.Max(Purged, TriedDeletions), Job?.Deletions ?? 0);

    public bool NeedsBuild => Files.Length > 0 && Revision > TriedRevision;

    public static DataSetState New(string name) =>
        new(
            name,
            RandomNumberGenerator.GetHexString(12, lowercase: true),
            RandomNumberGenerator.GetBytes(KeyedHash.SecretBytes)
        );

    public Recipe GivenRecipe() => Recipe is null ? new() : Understudy.Recipe.Parse(Recipe);

    public Recipe ResolvedRecipe() => Understudy.Recipe.Parse(Resolved!);

    public Resolution StoredResolution() => new(ResolvedRecipe(), Choices) { Warnings = ChoiceWarnings };

    /// <summary>The same with what was settled for its recipe, or with nothing settled.</summary>
    public DataSetState Resolving(Resolution? resolution) =>
        this with
        {
            Resolved = resolution?.Recipe.ToJson(),
            Choices = resolution?.Choices ?? [],
            ChoiceWarnings = resolution?.Warnings ?? [],
        };

    /// <summary>A recipe for this data set, without the deleted ids that it names.</summary>
    public Recipe WithoutDeleted(Recipe recipe, Func<ulong, bool> isDeleted)
    {
        var id = Resolved is null ? recipe.Input.Id : ResolvedRecipe().IdColumn;
        var left = (recipe with { Input = recipe.Input with { Id = id } }).Without(isDeleted);
        return left with { Input = recipe.Input };
    }

    /// <summary>The same without deleted ids in its recipes.</summary>
    public DataSetState Forgetting(Func<ulong, bool> isDeleted)
    {
        string? Cleared(string? json) =>
            json is not null
            && Understudy.Recipe.Parse(json) is var recipe
            && WithoutDeleted(recipe, isDeleted) is var left
            && left != recipe
                ? left.ToJson()
                : json;

        return this with
        {
            Recipe = Cleared(Recipe),
            Resolved = Cleared(Resolved),
        };
    }

    public string Folder() => $"{Layout.DataOf(Name)}{Id}/";

    public string Folder(int job) => $"{Folder()}{job}/";

    /// <summary>The table key of a deletion request, and the start of the keys of a job's buckets.</summary>
    public string RowKey(int number) => $"{Id}-{Layout.Number(number)}";

    public Shard[] Shards() => [.. Files.SelectMany(ShardsOf)];

    public IEnumerable<Shard> ShardsOf(StoredFile file) =>
        file.Writers.Select((writer, index) => ShardOf(file.Key, index, writer) with { File = file.Upload.Name });

    public Shard ShardOf(string fileKey, int index, int writer) => new($"{Folder(writer)}{fileKey}-{index}");

    /// <summary>Every blob that must stay.</summary>
    public IEnumerable<string> Blobs() =>
        Shards()
            .SelectMany(shard => new[] { shard.Rows, shard.Keys })
            .Concat(new[] { Summary?.Blob, Summary?.Reserve?.Blob, Checkpoint?.Blob }.OfType<string>());

    public Refusal? RefusalOf(Upload upload) => Array.Find(Refused, refusal => refusal.Upload == upload);

    /// <summary>Whether a file in the drop box is neither stored nor refused.</summary>
    public bool IsWaiting(Upload upload) => !HasStored(upload) && RefusalOf(upload) is null;

    public bool HasStored(Upload upload) => Array.Exists(Files, file => file.Upload == upload);

    public Failure? FailureOf(JobKind kind) => Array.Find(Failures, failure => failure.Kind == kind);

    /// <summary>How long a kind of job must still rest after its failure.</summary>
    public TimeSpan PauseOf(JobKind kind) =>
        FailureOf(kind) is { } failure ? failure.RetryAt - DateTimeOffset.UtcNow : TimeSpan.Zero;

    public bool IsPaused(JobKind kind) => PauseOf(kind) > TimeSpan.Zero;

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

    public DataSetState Succeeding(JobKind kind) =>
        this with
        {
            Failures = FailuresBut(kind),
            Interruptions = kind == JobKind.Sweep ? Interruptions : 0,
        };

    /// <summary>Ends the current job badly.</summary>
    public DataSetState Failing(Notice notice, bool isUnexpected) =>
        (Job!.Kind == JobKind.Build ? Tried() : this with { Job = null }).Failing(
            Job.Kind,
            notice.After(Job.Deletions),
            isUnexpected
        );

    public DataSetState Failing(JobKind kind, Notice notice, bool isUnexpected)
    {
        var count = (FailureOf(kind)?.Count ?? 0) + 1;
        var failure = new Failure(kind, notice, isUnexpected, DateTimeOffset.UtcNow) { Count = count };
        return this with { Failures = [.. FailuresBut(kind), failure] };
    }

    /// <summary>
    /// Ends the job of an orchestration that was lost. Once is bad luck, and the job starts again at once.
    /// </summary>
    public DataSetState Interrupted()
    {
        const string Cause = "The job was cut off again and again. It may need more memory or time than a worker has.";
        return Job is null ? this
            : Interruptions == 0 ? this with { Job = null, Interruptions = 1 }
            : Failing(new(Cause, Cause), isUnexpected: true) with { Interruptions = Interruptions + 1 };
    }

    /// <summary>
    /// Asks for a build. What failed is tried again at once, and earlier refusals no longer make the state "failed".
    /// </summary>
    public DataSetState Revised() =>
        this with
        {
            Revision = Revision + 1,
            Refused = Array.ConvertAll(Refused, refusal => refusal with { IsNews = false }),
            Failures = [],
            Interruptions = 0,
        };

    private Failure[] FailuresBut(JobKind kind) => Array.FindAll(Failures, failure => failure.Kind != kind);
}
