using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>The paper's B_τ, with τ = (1+ε)^<paramref name="Level"/>, and how many rows were drawn from it.</summary>
internal sealed record Bucket(int Level, double Threshold, int[] Rows, int Draws);

/// <summary>What Phase I keeps, as row numbers of a block.</summary>
/// <param name="Solutions">The paper's A, in the order added. A cascade has one for each stream.</param>
/// <param name="Weights">The weight w of each row of each solution, for algorithms that swap; else empty.</param>
/// <param name="SetAside">The paper's V_d, or the buffer of an exchange.</param>
/// <param name="Buckets">By falling threshold.</param>
internal sealed record Coreset(int[][] Solutions, double[][] Weights, int[] SetAside, Bucket[] Buckets)
{
    /// <summary>
    /// Which solutions have lost a row since Phase I; empty if none has. A cascade's repair starts from those.
    /// </summary>
    public bool[] Broken { get; init; } = [];

    public IEnumerable<int> Rows =>
        Solutions.SelectMany(rows => rows).Concat(SetAside).Concat(Buckets.SelectMany(bucket => bucket.Rows));

    /// <summary>The same under new row numbers. A row whose new number is negative is left out.</summary>
    public Coreset Renumber(Func<int, int> number)
    {
        int[] Map(int[] rows) => [.. rows.Select(number).Where(row => row >= 0)];
        bool[] broken =
        [
            .. Solutions.Select((rows, i) => Broken.ElementAtOrDefault(i) || rows.Any(row => number(row) < 0)),
        ];
        return new(
            Array.ConvertAll(Solutions, Map),
            [.. Weights.Select((weights, i) => weights.Where((_, at) => number(Solutions[i][at]) >= 0).ToArray())],
            Map(SetAside),
            Array.ConvertAll(Buckets, bucket => bucket with { Rows = Map(bucket.Rows) })
        )
        {
            Broken = Array.IndexOf(broken, true) < 0 ? [] : broken,
        };
    }

    public static Coreset Read(ByteReader reader, int rows)
    {
        var read = new Coreset(
            reader.List(() => reader.Rows(rows)),
            reader.List(reader.Array<double>),
            reader.Rows(rows),
            reader.List(() =>
                new Bucket(reader.Value<int>(), reader.Value<double>(), reader.Rows(rows), reader.Value<int>())
            )
        )
        {
            Broken = reader.List(reader.Flag),
        };
        ByteReader.Require(
            (
                read.Weights.Length == 0
                || read.Weights.Select(weights => weights.Length)
                    .SequenceEqual(read.Solutions.Select(members => members.Length))
            )
                && (read.Broken.Length == 0 || read.Broken.Length == read.Solutions.Length)
                && read.Buckets.All(bucket => double.IsFinite(bucket.Threshold))
                && read.Rows.All(new HashSet<int>().Add),
            "the solutions and buckets do not fit together"
        );
        return read;
    }

    public void Write(ByteWriter writer)
    {
        writer.List(Solutions, rows => writer.Array<int>(rows));
        writer.List(Weights, weights => writer.Array<double>(weights));
        writer.Array<int>(SetAside);
        writer.List(Buckets, bucket =>
        {
            writer.Value(bucket.Level);
            writer.Value(bucket.Threshold);
            writer.Array<int>(bucket.Rows);
            writer.Value(bucket.Draws);
        });
        writer.List(Broken, writer.Flag);
    }
}
