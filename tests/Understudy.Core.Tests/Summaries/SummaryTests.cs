using System.Text;
using Understudy.Core.Tests.Pipeline;
using Understudy.Core.Tests.Solvers;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Summaries;

public class SummaryTests
{
    private static readonly RowBlock Rows = Data.Block(Data.Clusters(2000, 3, 8, 0.2, 1));
    private static readonly Recipe Recipe = new()
    {
        Objective = Data.Euclidean,
        Constraint = new() { Size = 6 },
        Deletions = 3,
        Seed = 7,
    };
    private static readonly Summary Built = Data.Summarize(Rows, Recipe);

    [Fact]
    public void Select_PastTheBudget_KeepsAnsweringAndSaysSo()
    {
        var (within, past) = (Built.Select(["1", "2", "absent", "1"]), Built.Select(["1", "2", "3", "4"]));

        Assert.Equal(
            (3, true, 4, false),
            (within.DeletionsUsed, within.WithinBudget, past.DeletionsUsed, past.WithinBudget)
        );
        Assert.Equal(6, past.Items.Count);
        Assert.Equal((7.5 + (Math.E / (Math.E - 1))) / 0.5, within.GuaranteeFactor!.Value, 1e-9);
    }

    [Fact]
    public void Select_FromManyThreads_GivesWhatOneThreadGets()
    {
        var (summary, picks) = (Summary.FromBytes(Built.ToBytes()), Built.Select().Ids());

        var answers = Enumerable
            .Range(0, 60)
            .AsParallel()
            .AsOrdered()
            .Select(i => summary.Select([picks[i % 6]]).ToJson())
            .ToList();

        Assert.Equal(Enumerable.Range(0, 60).Select(i => Built.Select([picks[i % 6]]).ToJson()), answers);
    }

    [Fact]
    public void Erase_OfAPickAndOfAReferenceRow_LeavesNeitherFieldsNorVectors()
    {
        var (pick, referenceOnly) = (
            Built.Select().Numbers()[0],
            Rows.AllRows().First(row => !Built.Contents.Rows.Keys.Contains(Rows.Keys[row]))
        );
        byte[][] marks =
        [
            Encoding.UTF8.GetBytes($"name-of-{pick}-only"),
            .. new[] { pick, referenceOnly }.Select(row =>
                BitConverter.GetBytes(((DenseColumn<double>)Rows.Numbers(0))[row][1])
            ),
        ];

        var erased = Built.Erase(new[] { pick, referenceOnly }.Ids());

        Assert.All(marks, mark => Assert.True(Built.ToBytes().Span.IndexOf(mark) >= 0));
        Assert.All(marks, mark => Assert.True(erased.ToBytes().Span.IndexOf(mark) < 0));
        Assert.Equal((Built.ReferenceRows - 2, Built.Version), (erased.ReferenceRows, erased.Version));
        Assert.InRange(erased.Select().Value / Built.Select([$"{pick}"]).Value, 0.99, 1.01);
    }

    [Fact]
    public void Erase_OfANode_RemovesTheLinksToIt()
    {
        var graph = Sample.Random("link-cut", "size", 40, 4, 1);
        var summary = Data.Summarize(graph.Block, graph.Recipe);
        var hub = summary.Select().Ids()[0];
        var link = BitConverter.GetBytes(Hashing.Key(hub));

        Assert.True(summary.ToBytes().Span.IndexOf(link) >= 0);
        Assert.True(summary.Erase([hub]).ToBytes().Span.IndexOf(link) < 0);
    }

    [Fact]
    public void Erase_AgainOrThenExcluded_CountsAnIdOnce()
    {
        var erased = Summary.FromBytes(Built.Erase(["5", "absent"]).ToBytes()).Erase(["5"]);

        Assert.Equal(3, erased.Select(["absent", "6"]).DeletionsUsed);
    }

    [Fact]
    public void Erase_OfEveryRow_LeavesASummaryThatAnswersWithNothing()
    {
        var empty = Summary.FromBytes(Built.Erase(Rows.AllRows().Ids()).ToBytes());

        Assert.Empty(empty.Select().Items);
        Assert.Empty(empty.Picture().Points);
    }

    [Fact]
    public void Picture_OfVectors_KeepsClustersTogether()
    {
        var picture = Built.Picture();
        var clusters = picture.Points.GroupBy(point => int.Parse(point.Id, null) % 8).ToList();

        Assert.Equal(
            ("projection", Built.Ids.Count, 2000),
            (picture.Kind, picture.Points.Length, picture.Reference.Length)
        );
        Assert.All(clusters, cluster =>
            Assert.True(cluster.Max(point => point.X) - cluster.Min(point => point.X) < 0.35)
        );
        Assert.True(picture.Points.Max(point => point.X) - picture.Points.Min(point => point.X) > 0.6);
    }
}
