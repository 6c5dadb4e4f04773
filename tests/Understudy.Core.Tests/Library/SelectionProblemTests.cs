using static Understudy.Core.Tests.Library.Catalogue;

namespace Understudy.Core.Tests.Library;

/// <summary>The arguments that a problem takes, and the progress that it reports.</summary>
public class SelectionProblemTests
{
    [Fact]
    public void Arguments_ThatCannotBe_AreRefusedByName()
    {
        var size = Constraint.Size(1);
        Refused("ids", () => new SelectionProblem(["a", "b", "a"], Objective.FromFunction(Served, true), size));
        Refused("ids", () => new SelectionProblem(0, Objective.FromFunction(Served, true), size));
        Refused("objective", () => new SelectionProblem(Count + 1, Matrix(), size));
        Refused("constraint", () => new SelectionProblem(Count, Matrix(), Constraint.Quotas(["a"], 1)));
        Refused("similarities", () => Objective.FromSimilarities([
                [1, 2],
                [3],
            ]));
        Refused("similarities", () => Objective.FromSimilarities([
                [1, float.NaN],
            ]));
        Refused("vectors", () => Objective.FromVectors(
                [
                    [91, 0],
                ],
                "geo"
            ));
        Refused("metric", () => Objective.FromVectors(
                [
                    [1],
                ],
                "cosin"
            ));
        Refused("size", () => Constraint.Size(0));
        Refused("except", () => Constraint.Quotas(["a"], 1, except: new Dictionary<string, int> { ["a"] = -1 }));
        Refused("Deletions", () => new SummaryOptions { Deletions = -1 });
        Refused("Epsilon", () => new SummaryOptions { Epsilon = double.NaN });
        Refused("Solver", () => new SummaryOptions { Solver = (Solver)99 });

        static void Refused(string name, Func<object> make) =>
            Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(make).ParamName);
    }

    [Fact]
    public void Summarize_ReportsProgressUpToTheEnd()
    {
        var reports = new Reports();

        new SelectionProblem(Count, Matrix(), Constraint.Size(3)).Summarize(progress: reports);

        Assert.Equal(("done", 1), (reports[^1].Stage, reports[^1].Fraction));
        Assert.Contains(reports, report => report.Fraction is > 0 and < 1);
    }

    private sealed class Reports : List<BuildProgress>, IProgress<BuildProgress>
    {
        public void Report(BuildProgress value) => Add(value);
    }
}
