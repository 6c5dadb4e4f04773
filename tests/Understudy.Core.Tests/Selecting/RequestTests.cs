using System.Text;
using Understudy.Core.Tests.Constraints;
using Understudy.Core.Tests.Pipeline;
using Understudy.Pipeline;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;
using Understudy.Summaries;

namespace Understudy.Core.Tests.Selecting;

/// <summary>The incumbent selection, a caller's own questions, and the reserve.</summary>
public class RequestTests
{
    private const int Count = 1500;
    private const int Groups = 30;

    private static readonly RowBlock Rows = new(
        Texts.Of(Enumerable.Range(0, Count).Ids()),
        [
            Data.Clusters(Count, 3, 10, 0.4, 1),
            RandomConstraint.Groups(Enumerable.Range(0, Count).Select(row => row % Groups)),
        ],
        [
            FieldOf("group", row => $"g{row % Groups}"),
            FieldOf("price", row => row % 7 == 0 ? "" : $"{row % 100},5"),
            FieldOf("name", row => $"name-of-{row}-only"),
        ]
    );

    private static readonly Recipe Recipe = new()
    {
        Objective = Data.Euclidean,
        Constraint = new() { Size = 10, Quotas = [new("group", 1, new Dictionary<string, int>())] },
        Deletions = 20,
        Seed = 3,
    };

    private static readonly Summary Reserved = Data.Summarize(Rows, Recipe with { Reserve = Count });
    private static readonly Summary Plain = Reserved.WithoutReserve();

    [Theory]
    [InlineData(null, 0.2)]
    [InlineData(4, 0.5)]
    public void Exclude_OnePickAfterAnother_MovesHardlyAnyOtherInWhateverOrder(int? size, double mostMoves) =>
        Assert.InRange(Enumerable.Range(1, 8).Average(seed => MovesForEachExclusion(size, new(seed))), 0, mostMoves);

    private static double MovesForEachExclusion(int? size, Random random)
    {
        var gone = new List<string>();
        var shown = Plain.Select(new SelectOptions { Size = size }).Ids();
        var moved = 0;
        while (gone.Count < 20)
        {
            gone.Add(shown[random.Next(shown.Length)]);
            var answer = Reserved.Select(new SelectOptions { Exclude = gone, Size = size });
            moved += shown.Except(answer.Ids()).Count() - 1;
            shown = answer.Ids();

            Assert.Equal((size ?? 10, AnswerSource.Summary), (shown.Length, answer.Source));
            Assert.Equal(
                shown,
                Plain.Select(new SelectOptions { Exclude = Enumerable.Reverse(gone), Size = size }).Ids()
            );
        }

        return (double)moved / gone.Count;
    }

    [Fact]
    public void Erase_OfPicks_ShowsWhatExcludingThemDid()
    {
        var gone = Plain.Select().Ids()[..3];

        Assert.Equal(Plain.Select(gone).Ids().Order(), Plain.Erase(gone).Select().Ids().Order());
    }

    [Theory]
    [InlineData(Algorithm.Centralized)]
    [InlineData(Algorithm.Streaming)]
    public void Build_FromThePicksBeingServed_KeepsThem(Algorithm algorithm)
    {
        var gone = Plain.Select().Ids()[..6];
        var served = Plain.Select(gone).Ids();
        var workspace = new BytesWorkspace([Rows.Where(row => !gone.Contains($"{row}"))]);
        var plan = Build.Start(
            workspace,
            Recipe with
            {
                Algorithm = algorithm,
                Seed = 9,
            },
            served: Array.ConvertAll(served, id => Hashing.Key(id))
        );

        var rebuilt = workspace.RunToTheEnd(plan);

        Assert.InRange(served.Except(rebuilt.Select().Ids()).Count(), 0, 1);
        Assert.Empty(rebuilt.Contents.Problem.Served);
    }

    [Fact]
    public void Build_FromServedPicksThatAreNowPoor_ReplacesThem()
    {
        var oneCluster = Rows.Take([0, 10, 20]).Keys;
        var workspace = new MemoryWorkspace([Rows]);
        var plan = Build.Start(workspace, Recipe, served: oneCluster);

        Assert.InRange(workspace.RunToTheEnd(plan).Select().Cost!.Value / Plain.Select().Cost!.Value, 0.99, 1.06);
    }

    [Fact]
    public void Paging_PastTheSummary_IsShortWithoutAReserveAndFullWithOne()
    {
        var seen = new List<string>();
        while (seen.Count < 600)
        {
            var page = Reserved.Select(seen);
            Assert.Equal((10, false), (page.Items.Count, page.IsShort));
            seen.AddRange(page.Ids());
        }

        var recomputed = Engine.SelectAll(
            [Rows],
            Recipe with
            {
                Solver = Solver.Greedy,
            },
            new() { Exclude = seen },
            default
        );
        var last = Reserved.Select(seen);

        Assert.Equal((AnswerSource.Reserve, null), (last.Source, last.GuaranteeFactor));
        Assert.InRange(last.Cost!.Value, last.CostFloor!.Value, 1.03 * recomputed.Cost!.Value);
        Assert.True(Plain.Select(Plain.Ids.Skip(3)).IsShort);
        Assert.False(Reserved.Select(Rows.AllRows().Skip(3).Ids()).IsShort);
    }

    [Fact]
    public void Reserve_SmallerThanTheData_HasEveryGroup()
    {
        var summary = Data.Summarize(Rows, Recipe with { Reserve = 4 * Groups, Rehearse = false, Deletions = 0 });

        Assert.Equal((4 * Groups, false), (summary.Contents.Reserve!.Rows.Count, summary.Contents.Reserve.IsComplete));
        Assert.All(Enumerable.Range(0, Groups), group =>
            Assert.Single(summary.Select(new SelectOptions { Where = [Filter.OneOf("group", $"g{group}")] }).Items)
        );
    }

    [Fact]
    public void Where_FromTheReserveOrTheData_PicksOnlyRowsThatPass()
    {
        var options = new SelectOptions
        {
            Where = [Filter.OneOf("Group", "G1", "g2 ", "g3"), Filter.Between("price", 11.5, 61.5)],
            Keep = ["14"],
        };
        var fromData = Engine.SelectAll([Rows], Recipe, options, default);
        var answer = Reserved.Select(options);

        Assert.All([fromData, answer], found =>
            Assert.Equal([1, 2, 3, 14], found.Numbers().Select(row => row % Groups).Order())
        );
        Assert.All(answer.Numbers().Except([14]), row => Assert.True(row % 7 != 0 && row % 100 is >= 11 and <= 61));
        Assert.InRange(answer.Cost!.Value, fromData.CostFloor!.Value, 1.03 * fromData.Cost!.Value);
        Assert.InRange(answer.AtLeast!.Value, 0, answer.Value / fromData.Value);
    }

    [Theory]
    [InlineData(Algorithm.Centralized)]
    [InlineData(Algorithm.Cascade)]
    public void Recipe_WithKeepAndWhere_HoldsThemUntilAKeptRowIsErased(Algorithm algorithm)
    {
        var constraint = Recipe.Constraint with
        {
            Keep = ["1499", "29"],
            Where = [new("price", null, Max: 20)],
            Quotas = [],
        };
        var rows = Rows.WithInputs(Rows.Inputs[..1]);
        var summary = Summary.FromBytes(
            Data.Summarize(rows, Recipe with { Constraint = constraint, Algorithm = algorithm, Reserve = 50 }).ToBytes()
        );
        var erased = summary.Erase(["1499"]);

        Assert.Equal([29, 1499], summary.Select().Numbers().Where(row => row % 100 >= 20 || row % 7 == 0).Order());
        Assert.Equal(
            [29],
            erased.Select(new SelectOptions { Keep = ["1499"] }).Numbers().Where(row => row % 100 >= 20)
        );
        Assert.Equal((10, null), (erased.Select().Items.Count, summary.Select().GuaranteeFactor));
        Assert.Equal(["29"], erased.Recipe.Constraint.Keep);
    }

    [Fact]
    public void Erase_OfARowThatOnlyTheReserveAndTheHoldoutHave_LeavesNothingOfIt()
    {
        var summary = Data.Summarize(Rows, Recipe with { Reserve = Count, Reference = 50, Rehearse = false });
        var row = Rows.AllRows()
            .First(row =>
                !summary.Contents.Rows.Keys.Concat(summary.Contents.Problem.Fit.Reference.Keys).Contains(Rows.Keys[row])
            );
        byte[][] marks =
        [
            Encoding.UTF8.GetBytes($"name-of-{row}-only"),
            BitConverter.GetBytes(((DenseColumn<double>)Rows.Numbers(0))[row][1]),
        ];

        Assert.Contains(Rows.Keys[row], summary.Contents.Holdout!.Reference.Keys);
        Assert.All(marks, mark => Assert.True(summary.ToBytes().Span.IndexOf(mark) >= 0));
        Assert.All(marks, mark => Assert.True(summary.Erase([$"{row}"]).ToBytes().Span.IndexOf(mark) < 0));
    }

    [Fact]
    public void Erase_OfAPricedReferenceRow_LeavesNotEvenItsKey()
    {
        var key = BitConverter.GetBytes(Rows.Keys[5]);

        Assert.True(Plain.ToBytes().Span.IndexOf(key) >= 0);
        Assert.True(Plain.Erase(["5"]).ToBytes().Span.IndexOf(key) < 0);
    }

    [Fact]
    public void Request_ThatCannotBeMet_NamesTheCause()
    {
        string Refusal(Summary summary, SelectOptions options) =>
            Assert.Throws<InvalidInputException>(() => summary.Select(options)).Message;
        var stranger = Rows.AllRows().Ids().Except(Plain.Ids).First();

        Assert.Contains(
            $"'{stranger}' cannot be kept: it is not in the summary",
            Refusal(Plain, new() { Keep = [stranger] })
        );
        Assert.Contains("'nobody' cannot be kept", Refusal(Reserved, new() { Keep = ["nobody"] }));
        Assert.Contains("'31' cannot be kept: the constraint", Refusal(Reserved, new() { Keep = ["1", "31"] }));
        Assert.Contains("more kept ids than the size of 1", Refusal(Reserved, new() { Keep = ["1", "2"], Size = 1 }));
        Assert.Contains("above the recipe's 10", Refusal(Plain, new() { Size = 11 }));
        Assert.Contains("Did you mean 'price'", Refusal(Plain, new() { Where = [Filter.Between("prize", 1, 2)] }));
        Assert.Contains("cannot keep", Refusal(Reserved, new() { Keep = ["1"], Solver = Solver.TwinGreedy }));
        Assert.Contains(
            "'x' cannot be kept",
            Assert
                .Throws<InvalidInputException>(() =>
                    Data.Summarize(Rows, Recipe with { Constraint = Recipe.Constraint with { Keep = ["x"] } })
                )
                .Message
        );
    }

    private static Field FieldOf(string name, Func<int, string> cell) =>
        new(name, Texts.Of(Enumerable.Range(0, Count).Select(cell)));
}
