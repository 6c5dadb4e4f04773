namespace Understudy.Core.Tests.Library;

/// <summary>The examples of docs/library.md.</summary>
public class ManualExamples
{
    [Fact]
    public void Manual_EachExample_StandsInThisFile()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Serverless.sln")))
        {
            root = root.Parent!;
        }

        var tested = Squeezed(
            File.ReadAllText(
                Path.Combine(root.FullName, "tests", "Understudy.Core.Tests", "Library", "ManualExamples.cs")
            )
        );
        var examples = File.ReadAllText(Path.Combine(root.FullName, "docs", "library.md")).Split("```csharp")[1..];

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(Squeezed(example.Split("```")[0]), tested));

        // The formatter lays the code out in its own way, and ends a long list with a comma.
        static string Squeezed(string code) =>
            string.Concat(code.Where(letter => !char.IsWhiteSpace(letter))).Replace(",]", "]").Replace(",}", "}");
    }

    [Fact]
    public void Vectors()
    {
        string[] cities = ["Lisbon", "Porto", "Madrid", "Berlin", "Hamburg", "Munich"];
        string[] countries = ["PT", "PT", "ES", "DE", "DE", "DE"];
        float[][] places =
        [
            [38.7f, -9.1f],
            [41.1f, -8.6f],
            [40.4f, -3.7f],
            [52.5f, 13.4f],
            [53.6f, 10f],
            [48.1f, 11.6f],
        ];

        var problem = new SelectionProblem(
            cities,
            Objective.FromVectors(places, "geo"),
            Constraint.Quotas(countries, each: 1, size: 2)
        );
        Summary summary = problem.Summarize(new SummaryOptions { Deletions = 2, Seed = 1 });

        Answer after = summary.Select(exclude: ["Berlin", "Porto"]); // Hamburg and Lisbon

        Assert.Equal(["Hamburg", "Lisbon"], after.Items.Select(pick => pick.Id).Order());
    }

    [Fact]
    public void OwnObjectiveAndMatroid()
    {
        string[] people = ["Ada", "Bo", "Cy", "Di"];
        string[][] skills =
        [
            ["sql", "c#", "ops"],
            ["sql", "c#"],
            ["ops", "ui"],
            ["ui"],
        ];
        bool[] senior = [true, false, true, false];

        var covered = Objective.FromFunction(
            team => team.SelectMany(person => skills[person]).Distinct().Count(),
            monotone: true
        );
        var oneSenior = Constraint.FromTest(team => team.Count(person => senior[person]) <= 1, size: 2);

        var problem = new SelectionProblem(people, covered, oneSenior);
        Summary summary = problem.Summarize(new SummaryOptions { Algorithm = Algorithm.Streaming, Deletions = 1 });
        Answer answer = summary.Select(["Ada"], Solver.ContinuousGreedy); // Bo and Cy, worth 4

        Assert.Equal(["Bo", "Cy"], answer.Items.Select(pick => pick.Id).Order());
        Assert.Equal(4, answer.Value);

        var incremental = Objective.FromIncremental(() => new SkillSet(skills), monotone: true);

        Assert.Equal(4, new SelectionProblem(people, incremental, oneSenior).SelectFromAll(["Ada"]).Value);

        using var file = new MemoryStream();
        summary.Erase(["Ada"]).Save(file);

        file.Position = 0;
        Summary loaded = problem.Load(file);

        Assert.DoesNotContain("Ada", loaded.Ids);
        Assert.Equal(4, loaded.Select().Value);
    }

    [Fact]
    public void Similarities()
    {
        float[][] relevance =
        [
            [0.9f, 0.8f, 0f],
            [0.7f, 0.7f, 0.1f],
            [0f, 0.1f, 0.6f],
        ]; // three documents, three queries
        var problem = new SelectionProblem(relevance.Length, Objective.FromSimilarities(relevance), Constraint.Size(2));
        Answer answer = problem.SelectFromAll(); // "0", then "2"

        Assert.Equal(["0", "2"], answer.Items.Select(pick => pick.Id));
    }

    internal sealed class SkillSet(string[][] skills) : IIncrementalObjective
    {
        private readonly HashSet<string> covered = [];

        public double Gain(int item) => skills[item].Count(skill => !covered.Contains(skill));

        public void Add(int item) => covered.UnionWith(skills[item]);
    }
}
