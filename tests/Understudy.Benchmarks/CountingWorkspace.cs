using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Benchmarks;

/// <summary>Keeps a build's values as bytes, with no cache, and counts what each kind of stage moves.</summary>
internal sealed class CountingWorkspace(IReadOnlyList<RowBlock> shards) : IBuildWorkspace
{
    private readonly Dictionary<string, ReadOnlyMemory<byte>> values = [];
    private readonly long[] shardBytes = [.. shards.Select(shard => (long)Encoded(shard).Length)];
    private Traffic current = new();

    public int ShardCount => shards.Count;

    public long DataBytes => shardBytes.Sum();

    /// <summary>Runs a whole build on one thread.</summary>
    public OrderedDictionary<string, Traffic> Measure(Recipe recipe, BuildShape shape)
    {
        var stages = new OrderedDictionary<string, Traffic>();
        for (
            var plan = Build.Start(this, recipe, null, shape);
            plan.Tasks.Length > 0;
            plan = Build.Fold(this, plan, default)
        )
        {
            stages.TryAdd(plan.Progress.Stage, new());
            current = stages[plan.Progress.Stage];
            current.Rounds++;
            current.Tasks += plan.Tasks.Length;
            Array.ForEach(plan.Tasks, task => Build.Run(this, task, default));
        }

        return stages;
    }

    public RowBlock Shard(int shard)
    {
        current.Reads++;
        current.RowBytesRead += shardBytes[shard];
        return shards[shard];
    }

    public T Read<T>(string name)
        where T : class, IStorable<T>
    {
        current.Reads++;
        if (typeof(T) == typeof(PhaseOne.Filing))
        {
            current.RowBytesRead += values[name].Length;
        }
        else
        {
            current.OtherBytesRead += values[name].Length;
        }

        return T.Read(new(values[name]));
    }

    public void Write<T>(string name, T value)
        where T : class, IStorable<T>
    {
        values[name] = Encoded(value).ToArray();
        current.Writes++;
        current.BytesWritten += values[name].Length;
    }

    public void Release(string name) => values.Remove(name);

    private static ReadOnlyMemory<byte> Encoded<T>(T value)
        where T : class, IStorable<T>
    {
        var writer = new ByteWriter();
        value.Write(writer);
        return writer.Written;
    }

    internal sealed class Traffic
    {
        public int Rounds { get; set; }

        public int Tasks { get; set; }

        public int Reads { get; set; }

        public int Writes { get; set; }

        /// <summary>Of shards and filings.</summary>
        public long RowBytesRead { get; set; }

        /// <summary>Of the problem, the stage and the tasks' results, which do not grow with the data.</summary>
        public long OtherBytesRead { get; set; }

        public long BytesWritten { get; set; }
    }
}
