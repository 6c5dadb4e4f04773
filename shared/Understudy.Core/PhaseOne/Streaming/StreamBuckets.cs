using Understudy.Bounds;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Problems;

namespace Understudy.PhaseOne;

/// <summary>The buckets B_τ of Algorithm 3: each row lies under the highest threshold that its gain reaches.</summary>
internal sealed class StreamBuckets(Parameters parameters)
{
    private readonly int cap = parameters.Cap;
    private readonly List<Level> levels = []; // by falling threshold
    private double floor; // τ_min
    private int fullLevels;

    /// <summary>
    /// Drops the buckets that lie wholly below the new τ_min. The one that holds τ_min stays, for the gains just above
    /// it.
    /// </summary>
    public void RaiseFloor(double lowestGain)
    {
        floor = lowestGain;
        while (levels.Count > 0 && levels[^1].UpperBound <= floor)
        {
            levels.RemoveAt(levels.Count - 1);
        }
    }

    /// <summary>Puts a row in its bucket, unless its gain is too small to matter.</summary>
    public void File(int row, double gain)
    {
        if (gain > Parameters.SmallestGain && gain >= floor)
        {
            var rows = LevelOf(gain).Rows;
            rows.Add(row, gain);
            fullLevels += rows.Count == cap ? 1 : 0;
        }
    }

    /// <summary>Takes a random row out of the highest full bucket, if there is one.</summary>
    public (int Row, double Gain)? DrawFromFull(SwapSet solution, SeededRandom random)
    {
        for (var i = 0; fullLevels > 0; i++)
        {
            var rows = levels[i].Rows;
            if (rows.Count >= cap)
            {
                var drawn = rows.Draw(solution, random);
                fullLevels -= rows.Count < cap ? 1 : 0;
                levels[i].Draws++;
                return drawn;
            }
        }

        return null;
    }

    /// <summary>Files every row anew. After a swap a gain may have risen, so no old gain is a bound.</summary>
    public void Update(GainState solution)
    {
        int[] rows = [.. levels.SelectMany(level => level.Rows.All).Select(filed => filed.Row)];
        levels.ForEach(level => level.Rows = new([]));
        fullLevels = 0;
        foreach (var (row, gain) in rows.Zip(solution.Gains(rows)))
        {
            File(row, gain);
        }
    }

    public Bucket[] Describe() =>
        [
            .. levels
                .Where(level => level.Rows.Count + level.Draws > 0)
                .Select(level => new Bucket(
                    level.Number,
                    level.Threshold,
                    [.. level.Rows.All.Select(filed => filed.Row)],
                    int.CreateSaturating(level.Draws)
                )),
        ];

    public void Renumber(Func<int, int> number) =>
        levels.ForEach(level =>
            level.Rows = new(
                level.Rows.All.Select(filed => filed with { Row = number(filed.Row) }).Where(filed => filed.Row >= 0)
            )
        );

    public void Write(ByteWriter writer)
    {
        writer.Value(floor);
        writer.List(levels, level =>
        {
            writer.Value(level.Number);
            writer.Value(level.Draws);
            writer.Array<int>([.. level.Rows.All.Select(filed => filed.Row)]);
            writer.Array<double>([.. level.Rows.All.Select(filed => filed.Gain)]);
        });
    }

    public void Read(ByteReader reader)
    {
        floor = reader.Value<double>();
        levels.AddRange(
            reader.List(() =>
                new Level(parameters, reader.Value<int>())
                {
                    Draws = reader.Value<long>(),
                    Rows = new(reader.Array<int>().Zip(reader.Array<double>())),
                }
            )
        );
    }

    // A search among the levels in use spares each row of the stream a logarithm and two powers.
    private Level LevelOf(double gain)
    {
        var low = 0;
        var high = levels.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = levels[middle].Threshold > gain ? (middle + 1, high) : (low, middle);
        }

        if (low == levels.Count || levels[low].UpperBound <= gain)
        {
            levels.Insert(low, new(parameters, parameters.Level(gain)));
        }

        return levels[low];
    }

    private sealed class Level(Parameters parameters, int number)
    {
        public int Number { get; } = number;

        public double Threshold { get; } = parameters.Threshold(number);

        public double UpperBound { get; } = parameters.Threshold(number + 1);

        public BucketRows Rows { get; set; } = new([]);

        public long Draws { get; set; }
    }
}
