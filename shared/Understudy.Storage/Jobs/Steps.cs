using Understudy.Pipeline;
using Understudy.Storage.State;

namespace Understudy.Storage.Jobs;

// What passes through orchestration history and queues: numbers and a data set's name, never a row, an id or an error's
// text.

/// <summary>An orchestration's claim on a data set.</summary>
internal sealed record RunRef(string Name, string Instance)
{
    public bool Owns(DataSetState? state) => state is { Removing: false } && state.Run?.Instance == Instance;
}

internal sealed record JobRef(string Name, string DataSetId, int Number)
{
    public bool IsCurrentIn(DataSetState? state) =>
        state is { Removing: false } && state.Id == DataSetId && state.Job?.Number == Number;
}

/// <summary>What an orchestration does next: a job of so many parts, or, without one, a wait.</summary>
internal sealed record Assignment(JobRef? Job, JobKind Kind, int Parts, double WaitSeconds = 0);

/// <summary>One of a job's files or ranges.</summary>
internal sealed record JobPart(JobRef Job, int Part);

internal sealed record JobTask(JobRef Job, BuildTask Task);

/// <summary>A build between two rounds.</summary>
/// <param name="Released">The values that the last fold let go, which the next one deletes.</param>
internal sealed record BuildRound(JobRef Job, BuildPlan Plan, string[] Released);
