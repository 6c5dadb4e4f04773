using Understudy.Core.Tests.Solvers;
using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.Core.Tests.PhaseOne;

/// <summary>
/// The one-pass algorithms line by line: every gain from scratch, every circuit from the definition. With the real ones
/// they share only the random numbers, and the order of the lists that those index.
/// </summary>
/// <param name="asPublished">Draws from all waiting rows, even while some would fail the swap test.</param>
internal sealed class LiteralStreams(Sample sample, Parameters p, bool asPublished = false)
{
    private readonly Dictionary<(List<int> Solution, int Row), double> w = [];

    public int Swaps { get; private set; }

    private IEnumerable<int> Stream => sample.Block.AllRows().Where(row => sample.Allows([row]));

    private double Capacity => Math.Max(1, (p.Deletions / p.Epsilon) - 1e-9);

    public Coreset Run() =>
        p.Algorithm switch
        {
            Algorithm.Streaming => Algorithm3(),
            Algorithm.Exchange => Exchange(),
            _ => Cascade(),
        };

    private static int TakeAt(List<int> list, int at)
    {
        var taken = list[at];
        list[at] = list[^1];
        list.RemoveAt(list.Count - 1);
        return taken;
    }

    private Coreset Algorithm3()
    {
        var gamma = p.Monotone ? 1 : 1.746;
        var (chance, random) = (p.Monotone ? 1 : 1 / (gamma + 2), new SeededRandom(p.Seed, "streaming"));
        List<int> a = [],
            top = [];
        var buckets = new SortedDictionary<int, List<int>>(Comparer<int>.Create((one, other) => other.CompareTo(one)));
        var draws = new Dictionary<int, int>();
        bool Outweighs(double gain, double weight) => gain > (1 + gamma) * weight;
        double delta = 0,
            lowest = 0;
        foreach (var arrival in Stream)
        {
            top = [.. top.Append(arrival).OrderByDescending(row => Gain(row, []))];
            if (top.Count <= p.Deletions)
            {
                continue;
            }

            var e = TakeAt(top, top.Count - 1);
            delta = Math.Max(delta, Gain(e, []));
            lowest = p.Epsilon / (1 + p.Epsilon) * delta / p.Rank;
            buckets
                .Keys.Where(level => Threshold(level + 1) <= lowest)
                .ToList()
                .ForEach(level => buckets.Remove(level));
            File(e);
            while (buckets.FirstOrDefault(bucket => bucket.Value.Count >= Capacity) is (var level, { } full))
            {
                var first = PutFailingRowsLast(full, a, Outweighs);
                var g = TakeAt(full, first + random.Next(full.Count - first));
                draws[level] = draws.GetValueOrDefault(level) + 1;
                if (random.NextDouble() < chance && Offer(a, g, Outweighs) != g)
                {
                    var held = buckets.Values.SelectMany(rows => rows).ToList();
                    buckets.Values.ToList().ForEach(rows => rows.Clear());
                    held.ForEach(File);
                }
            }
        }

        var described = buckets.Select(bucket => new Bucket(
            bucket.Key,
            Threshold(bucket.Key),
            [.. bucket.Value],
            draws.GetValueOrDefault(bucket.Key)
        ));
        return Result([a], top, described.Where(bucket => bucket.Rows.Length + bucket.Draws > 0));

        void File(int e)
        {
            if (Gain(e, a) is > 0 and var gain && gain >= lowest)
            {
                var level = Enumerable.Range(-200, 400).Last(i => gain >= Threshold(i));
                buckets.TryAdd(level, []);
                buckets[level].Add(e);
            }
        }
    }

    private Coreset Exchange()
    {
        var random = new SeededRandom(p.Seed, "exchange");
        List<int> a = [],
            buffer = [];
        foreach (var arrival in Stream)
        {
            buffer.Add(arrival);
            var first = PutFailingRowsLast(buffer, a, Outweighs);
            if (buffer.Count >= Capacity)
            {
                var gains = buffer[first..].ConvertAll(row => Gain(row, a));
                var rest = random.NextDouble() * gains.Sum(gain => 1 / gain);
                var at = gains.Contains(0) ? gains.IndexOf(0) : gains.FindIndex(gain => (rest -= 1 / gain) < 0);
                Offer(a, TakeAt(buffer, first + at), Outweighs);
                PutFailingRowsLast(buffer, a, Outweighs);
            }
        }

        return Result([a], buffer, []);

        static bool Outweighs(double gain, double weight) => gain >= 2 * weight;
    }

    private Coreset Cascade()
    {
        var (gamma, random) = (p.Monotone ? 1 : 1.414, new SeededRandom(p.Seed, "cascade"));
        var streams = new List<List<int>>();
        foreach (var arrival in Stream)
        {
            int? passed = arrival;
            for (var i = 0; i <= p.Deletions && passed is { } row && (i < streams.Count || Gain(row, []) > 0); i++)
            {
                streams.AddRange(
                    i == streams.Count
                        ?
                        [
                            [],
                        ]
                        : []
                );
                if (p.Monotone || random.NextDouble() < 1 / (gamma + 2))
                {
                    passed = Offer(streams[i], row, (gain, weight) => gain >= (1 + gamma) * weight);
                }
            }
        }

        return Result(streams, [], []);
    }

    /// <summary>The repair. Returns where the rows begin that the next draw is made from.</summary>
    private int PutFailingRowsLast(List<int> waiting, List<int> a, Func<double, double, bool> outweighs)
    {
        if (asPublished)
        {
            return 0;
        }

        var failing = waiting.FindAll(g => !Passes(a, g, outweighs));
        waiting.RemoveAll(failing.Contains);
        waiting.AddRange(failing);
        return failing.Count > 0 ? waiting.Count - failing.Count : 0;
    }

    private bool Passes(List<int> a, int g, Func<double, double, bool> outweighs) =>
        Gain(g, a) is > 0 and var gain && (Rival(a, g) is not { } lightest || outweighs(gain, w[(a, lightest)]));

    /// <summary>The lightest row on the circuit that <paramref name="g"/> closes, if it closes one.</summary>
    private int? Rival(List<int> a, int g) =>
        sample.Allows([.. a, g]) ? null : a.Where(k => sample.Allows([.. a.Except([k]), g])).MinBy(k => w[(a, k)]);

    /// <summary>Returns the row that is left out: <paramref name="g"/>, the one that it evicts, or none.</summary>
    private int? Offer(List<int> a, int g, Func<double, double, bool> outweighs)
    {
        if (!Passes(a, g, outweighs))
        {
            return g;
        }

        w[(a, g)] = Gain(g, a);
        var evicted = Rival(a, g);
        Swaps += a.RemoveAll(k => k == evicted);
        a.Add(g);
        return evicted;
    }

    private double Gain(int row, List<int> set) => sample.Oracle.Start([.. set]).Gain(row);

    private double Threshold(int level) => Math.Pow(1 + p.Epsilon, level);

    private Coreset Result(List<List<int>> solutions, List<int> reserve, IEnumerable<Bucket> buckets) =>
        new(
            [.. solutions.Select(a => a.ToArray())],
            [.. solutions.Select(a => a.Select(row => w[(a, row)]).ToArray())],
            [.. reserve],
            [.. buckets]
        );
}
