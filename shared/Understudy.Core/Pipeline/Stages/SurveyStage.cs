using Understudy.Primitives;
using Understudy.Problems;
using Understudy.Rows;

namespace Understudy.Pipeline;

/// <summary>Counts and samples the rows, to fix f and k.</summary>
internal sealed class SurveyStage(Recipe recipe, BuildShape shape, Model? own, ulong[] served, bool afterDeletions)
    : Stage
{
    private readonly Surveyor surveyor = new(recipe, own);

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => Spread(workspace);

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("survey", 0, 0, 0);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation) =>
        workspace.Write(
            ValueNames.Result(task),
            Batches(workspace, task, cancellation).Select(RowBlock.Concat).Aggregate(Surveyor.Nothing, surveyor.Add)
        );

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var survey = Results<Survey>(workspace, plan).Aggregate(surveyor.Merge);
        var streams = recipe.Algorithm != Algorithm.Centralized;
        var fitted = surveyor.Fit(survey, streams ? recipe.Constraint.Size : null, afterDeletions);
        var problem = Normalizer.Apply(fitted, survey, cancellation).WithServed(served);
        if (streams)
        {
            return StreamStage.From(
                workspace,
                plan.Round + 1,
                StreamCheckpoint.Start(problem, survey.Sample, cancellation)
            );
        }

        workspace.Write(ValueNames.Problem, problem);

        return new ScoreStage(shape);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Survey);
        writer.Text(recipe.ToJson());
        writer.Value(shape);
        writer.Array<ulong>(served);
        writer.Flag(afterDeletions);
    }
}
