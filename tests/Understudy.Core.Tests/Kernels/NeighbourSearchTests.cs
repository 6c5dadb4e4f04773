using Understudy.Kernels;

namespace Understudy.Core.Tests.Kernels;

public class NeighbourSearchTests
{
    [Theory]
    [InlineData(1, 1000)]
    [InlineData(2, 60)]
    [InlineData(7, 3)]
    [InlineData(40, 2)]
    public void Run_WithoutALimit_FindsExactlyTheMembersWithinReach(int width, int values)
    {
        var random = new Random(width);
        var grid = new Grid(3000, width, values, random);
        int[] members = [.. Enumerable.Range(0, 3000).Where(_ => random.Next(3) > 0)];
        float[] Squares(int point) => Array.ConvertAll(members, member => grid.SquaredDistance(point, member));
        NeighbourQuery[] queries =
        [
            .. Enumerable
                .Range(0, 150)
                .Select(point => new NeighbourQuery(point, Squares(point).Order().ElementAt(point))),
            new(0, float.PositiveInfinity),
        ];

        var found = Search(grid, members, queries);

        Assert.All(queries, (query, i) =>
            Assert.Equal(
                Squares(query.Point)
                    .Select((square, place) => new Neighbour(place, square))
                    .Where(member => member.SquaredDistance < query.SquaredReach)
                    .Order(),
                found[i]
            )
        );
    }

    [Fact]
    public void Run_WithLimits_KeepsTheNearestAndComparesFew()
    {
        var grid = new Grid(6000, 3, 1000, new(1));
        int[] members = [.. Enumerable.Range(0, 6000)];
        NeighbourQuery[] all = [.. members[..50].Select(point => new NeighbourQuery(point, float.PositiveInfinity))];

        var whole = Search(grid, members, all);
        var nearest = Search(grid, members, Array.ConvertAll(all, query => query with { MostFound = 9 }));
        var near = Search(grid, members, Array.ConvertAll(all, query => query with { MostCompared = 1000 }));

        Assert.All(whole, (expected, i) =>
        {
            Assert.Equal(
                expected[..9].Select(found => found.SquaredDistance),
                nearest[i].Select(found => found.SquaredDistance)
            );
            Assert.Equal(expected[..9], near[i][..9]);
            Assert.InRange(near[i].Length, 1000, 1500);
        });
    }

    private static Neighbour[][] Search(Grid grid, int[] members, NeighbourQuery[] queries) =>
        [
            .. NeighbourSearch
                .Run(
                    new(grid, members),
                    queries,
                    (_, found) => Array.ConvertAll(found.ToArray(), list => list.Order().ToArray()),
                    new(null, default)
                )
                .SelectMany(batch => batch),
        ];

    /// <summary>Whole numbers in a few far clusters, so that distances are exact and many are equal.</summary>
    private sealed class Grid(int count, int width, int values, Random random) : IPointSet
    {
        private readonly float[] numbers =
        [
            .. Enumerable.Range(0, count * width).Select(i => (i / width % 5 * 40) + random.Next(values)),
        ];

        public int Dimensions => width;

        public void Read(ReadOnlySpan<int> points, Span<float> into)
        {
            for (var i = 0; i < points.Length; i++)
            {
                numbers.AsSpan(points[i] * width, width).CopyTo(into[(i * width)..]);
            }
        }

        public float SquaredDistance(int one, int other) =>
            Enumerable
                .Range(0, width)
                .Sum(j => MathF.Pow(numbers[(one * width) + j] - numbers[(other * width) + j], 2));
    }
}
