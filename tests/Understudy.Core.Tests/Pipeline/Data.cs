using Understudy.Objectives;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

/// <summary>Made-up rows for tests of whole builds.</summary>
internal static class Data
{
    public static ObjectiveSpec Euclidean { get; } =
        new("facility-location") { Columns = ["x"], Metric = Metric.Euclidean };

    public static RowBlock Block(params Column[] inputs) =>
        new(
            Texts.Of(Enumerable.Range(0, inputs[0].Count).Select(row => $"{row}")),
            inputs,
            [new("name", Texts.Of(Enumerable.Range(0, inputs[0].Count).Select(row => $"name-of-{row}-only")))]
        );

    /// <summary>Row i lies near centre i mod <paramref name="centres"/>.</summary>
    public static NumberColumn Clusters(int rows, int width, int centres, double spread, int seed)
    {
        var random = new Random(seed);
        double[] middles = [.. Enumerable.Range(0, centres * width).Select(_ => random.NextDouble())];
        return NumberColumn.Of(
            [
                .. Enumerable
                    .Range(0, rows * width)
                    .Select(i => middles[i % middles.Length] + (spread * random.NextDouble())),
            ],
            width
        );
    }

    public static Summary Summarize(RowBlock rows, Recipe recipe) => Engine.Summarize([rows], recipe, null, default);

    /// <summary>The same summary under other limits, which no file holds.</summary>
    public static Summary With(this Summary summary, PlanLimits limits)
    {
        var problem = summary.Contents.Problem;
        var changed = problem.With(problem.Recipe with { PlanLimits = limits });
        return Summary.Of(summary.Contents with { Problem = changed }).WithVersion(summary.Version);
    }

    /// <summary>Runs the tasks of a round, and gives the plan of the next.</summary>
    public static BuildPlan RunRound(this IBuildWorkspace workspace, BuildPlan plan)
    {
        Array.ForEach(plan.Tasks, task => Build.Run(workspace, task, default));
        return Build.Fold(workspace, plan, default);
    }

    public static Summary RunToTheEnd(this IBuildWorkspace workspace, BuildPlan plan) =>
        plan.Tasks.Length > 0 ? workspace.RunToTheEnd(workspace.RunRound(plan)) : Build.Result(workspace, plan);

    public static string[] Ids(this Answer answer) => [.. answer.Items.Select(item => item.Id)];

    public static int[] Numbers(this Answer answer) => Array.ConvertAll(answer.Ids(), int.Parse);

    public static string[] Ids(this IEnumerable<int> rows) => [.. rows.Select(row => $"{row}")];
}
