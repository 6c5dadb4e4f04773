using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Pipeline;

/// <summary>
/// Where a build finds its rows and keeps its steps' results: memory in process, blobs in the service.
/// </summary>
internal interface IBuildWorkspace
{
    int ShardCount { get; }

    /// <summary>Whether all shards stay in memory anyway, so that a value may point into them at no cost.</summary>
    bool HoldsShards => false;

    /// <summary>The same rows on every call. No id is in two shards. A shard may be empty.</summary>
    RowBlock Shard(int shard);

    T Read<T>(string name)
        where T : class, IStorable<T>;

    /// <summary>A name always gets the same value, so a repeated step may write it again.</summary>
    void Write<T>(string name, T value)
        where T : class, IStorable<T>;

    /// <summary>A hint that no later round reads the value. A repeat of the current fold still may.</summary>
    void Release(string name);

    /// <summary>A hint that no later round reads a shard or a filing.</summary>
    void ReleaseShards() { }
}

/// <summary>
/// One activity of a round. It holds no row and no id, so it may stand in an orchestration's history.
/// </summary>
/// <param name="Level">The threshold level that it scores, or null outside the threshold rounds.</param>
/// <param name="FirstShard">
/// Its share of the shards begins here; with a level, its share of that level's segments.
/// </param>
internal sealed record BuildTask(int Round, int Index, int? Level, int FirstShard, int ShardCount);

/// <summary>
/// The tasks of one round, which may run in any order, at once and more than once. No tasks means that the build is
/// done.
/// </summary>
internal sealed record BuildPlan(int Round, BuildTask[] Tasks, BuildProgress Progress);
