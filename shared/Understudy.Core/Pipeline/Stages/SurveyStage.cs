using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Pipeline;

/// <summary>Counts and samples the rows, to fix f and k.</summary>
internal sealed class SurveyStage(Recipe recipe, BuildShape shape, Model? own) : Stage
{
    private readonly Surveyor surveyor = new(recipe, own);

    public override IEnumerable<BuildTask> Tasks(IBuildWorkspace workspace) => Spread(workspace);

    public override BuildProgress Progress(IBuildWorkspace workspace) => new("survey", 0, 0, 0);

    public override void Run(IBuildWorkspace workspace, BuildTask task, CancellationToken cancellation) =>
        workspace.Write(
            ValueNames.Result(task),
            Shards(task, cancellation).Select(workspace.Shard).Aggregate(Surveyor.Nothing, surveyor.Add)
        );

    public override Stage Fold(IBuildWorkspace workspace, BuildPlan plan, CancellationToken cancellation)
    {
        var survey = Results<Survey>(workspace, plan).Aggregate(surveyor.Merge);
        if (recipe.Algorithm != Algorithm.Centralized)
        {
            var start = StreamCheckpoint.Start(
                surveyor.Fit(survey, recipe.Constraint.Size),
                survey.Sample,
                cancellation
            );
            return StreamStage.From(workspace, plan.Round + 1, start);
        }

        workspace.Write(ValueNames.Problem, surveyor.Fit(survey));
        return new ScoreStage(shape);
    }

    public override void Write(ByteWriter writer)
    {
        writer.Value(Kind.Survey);
        writer.Text(recipe.ToJson());
        writer.Value(shape);
    }
}
