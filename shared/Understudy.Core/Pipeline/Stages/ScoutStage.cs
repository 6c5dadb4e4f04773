using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;
using Understudy.Summaries;

namespace Understudy.Pipeline;

/// <summary>
/// The one pass after the paper's: it finds the pool to rehearse on, and bounds what the rows left behind are worth.
/// </summary>
internal sealed class ScoutStage(int levels) : Stage
{
    public static Stage Start(
        IBuildWorkspace workspace,
        Problem problem,
        CoresetRows kept,
        CancellationToken cancellation
    )
    {
        var singles = workspace.Read<Shortlist>(ValueNames.Singles);
        problem.Eligibility.RequireKept(singles.Rows, problem.Model.Constraint);
        workspace.Write(ValueNames.Held, kept);
        if (problem.Recipe is { Rehearse: false, Reserve: null or 0 } && !problem.Parameters.Monotone)
        {
            workspace.Write(ValueNames.Probes, Probes.Alone);
            workspace.Write(ValueNames.Shortlist, singles);
            return new RehearseStage(kept.Coreset.Buckets.Length, null);
        }

        workspace.Write(
            ValueNames.Probes,
            Probes.From(problem, RowBlock.Concat(kept.Rows, singles.Rows).Canonical(), cancellation)
        );
        return new ScoutStage(kept.Coreset.Buckets.Length);
    }

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => Spread(workspace);

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("scout", 0.65, levels, levels);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation)
    {
        var scan = ScanOf(workspace, workspace.Read<Shortlist>(ValueNames.Singles));
        var found = Batches(workspace, task, cancellation)
            .Aggregate(Shortlist.Empty, (before, batch) => scan.Add(before, batch, cancellation));
        workspace.Write(ValueNames.Result(task), found);
    }

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        workspace.Write(ValueNames.Shortlist, Results<Shortlist>(workspace, plan).Aggregate(ScanOf(workspace).Merge));
        return new RehearseStage(levels, null);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Scout);
        writer.Value(levels);
    }

    /// <param name="singles">Only scoring needs them.</param>
    private static CandidateScan ScanOf(IBuildWorkspace workspace, Shortlist? singles = null) =>
        new(workspace.Read<Problem>(ValueNames.Problem), workspace.Read<Probes>(ValueNames.Probes), singles);
}
