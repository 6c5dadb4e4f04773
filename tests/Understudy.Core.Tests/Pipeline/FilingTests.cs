using Understudy.PhaseOne;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

public class FilingTests
{
    private static readonly RowBlock Rows = Data.Block(Data.Clusters(12_000, 16, 8, 0.2, 1));
    private static readonly BuildShape Shape = new(Window: 3, RowsPerTask: 4000, LeastCandidates: 32);

    private static readonly Recipe Recipe = new()
    {
        Objective = Data.Euclidean,
        Constraint = new() { Size = 16 },
        Deletions = 4,
        Reference = 256,
        Rehearse = false,
        Seed = 3,
    };

    [Fact]
    public void ThresholdRounds_ReadNoShardAndFewRows()
    {
        var workspace = new Counting(new BytesWorkspace(BytesWorkspace.Cut(Rows, 5, new(1))));
        var tasks = 0;
        var plan = Build.Start(workspace, Recipe, null, Shape);
        for (; plan.Tasks.Length > 0; plan = Build.Fold(workspace, plan, default))
        {
            workspace.Counts = plan.Progress.Stage == "levels";
            tasks += workspace.Counts ? plan.Tasks.Length : 0;
            Array.ForEach(plan.Tasks, task => Build.Run(workspace, task, default));
        }

        Assert.True(tasks >= 12, $"{tasks} tasks");
        Assert.InRange(workspace.RowsRead, Rows.Count, 3 * Rows.Count);
        Assert.Equal(
            Data.Summarize(Rows, Recipe).ToBytes().ToArray(),
            Build.Result(workspace, plan).ToBytes().ToArray()
        );
    }

    [Fact]
    public void Rounds_ThatFileWideRowsByBounds_EqualAlgorithmOne()
    {
        var rows = Data.Block(Data.Clusters(900, 40, 9, 0.4, 2));
        var contents = Data.Summarize(rows, Recipe with { Polish = 0 }).Contents;
        var f = contents.Problem.Model.Objective.Over(rows);
        var states = new Dictionary<int, Understudy.Objectives.GainState>();
        double Gain(int row, List<int> a) =>
            (states.TryGetValue(a.Count, out var state) ? state : states[a.Count] = f.Start([.. a])).Gain(row);

        var literal = LiteralAlgorithm.Run(rows.AllRows().Ids(), Gain, set => set.Count <= 16, 4, 0.5m, true, 3);

        Assert.True(literal.A.Count >= 9);
        Assert.Equal(literal.A.Ids(), contents.Coreset.Solutions[0].Select(contents.Rows.Id));
        Assert.Equal(
            literal.Buckets.Select(bucket => string.Join(' ', bucket.Rows.Ids().Order())),
            contents.Coreset.Buckets.Select(bucket => string.Join(' ', bucket.Rows.Select(contents.Rows.Id).Order()))
        );
    }

    [Theory]
    [InlineData("score", 1)]
    [InlineData("levels", 2)]
    public void Build_InARoundThatFiledRowNumbers_StartsTheSweepAgain(string stage, byte kind)
    {
        var workspace = new MemoryWorkspace([Rows]);
        var plan = Build.Start(workspace, Recipe, null, Shape);
        while (plan.Progress.Stage != stage)
        {
            plan = workspace.RunRound(plan);
        }

        var released = new ByteWriter();
        released.Value(kind);
        released.Value(Shape);
        released.Text("what that version knew of the sweep");
        workspace.Write(ValueNames.Stage(plan.Round), Stage.Read(new(released.Written)));

        Assert.Equal(Data.Summarize(Rows, Recipe).ToBytes().ToArray(), workspace.RunToTheEnd(plan).ToBytes().ToArray());
    }

    private sealed class Counting(IBuildWorkspace inner) : IBuildWorkspace
    {
        public bool Counts { get; set; }

        public long RowsRead { get; private set; }

        public int ShardCount => inner.ShardCount;

        public RowBlock Shard(int shard)
        {
            Assert.False(Counts);
            return inner.Shard(shard);
        }

        public T Read<T>(string name)
            where T : class, IStorable<T>
        {
            var value = inner.Read<T>(name);
            RowsRead += Counts && value is Filing filing ? filing.Groups.Sum(filed => filed.Block.Count) : 0;
            return value;
        }

        public void Write<T>(string name, T value)
            where T : class, IStorable<T> => inner.Write(name, value);

        public void Release(string name) => inner.Release(name);
    }
}
