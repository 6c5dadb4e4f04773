using Understudy.Binary;

namespace Understudy.Summaries;

/// <summary>
/// Evidence for <see cref="Answer.AtLeast"/>. For a monotone f and any set Z, the optimum is at most f(Z) plus the
/// heaviest independent set of gains over Z. The summary's own rows are scored when asked; these numbers stand for the
/// rest.
/// </summary>
/// <param name="Rows">Z.</param>
/// <param name="Outside">Bounds on the gains of any independent set of rows outside the summary, falling.</param>
/// <param name="Whole">The heaviest independent set of gains among all rows.</param>
/// <param name="Slack">What erasures from Z and from the reference may have added to those since.</param>
internal sealed record Witness(int[] Rows, double[] Outside, double Whole, double Slack)
{
    public static Witness Read(ByteReader reader, int rows)
    {
        var read = new Witness(
            reader.Rows(rows),
            reader.Array<double>(),
            reader.Value<double>(),
            reader.Value<double>()
        );
        ByteReader.Require(
            read.Rows.Distinct().Count() == read.Rows.Length
                && Array.TrueForAll([read.Whole, read.Slack, .. read.Outside], bound =>
                    bound is >= 0 and <= double.MaxValue
                ),
            "a bound is broken"
        );
        return read;
    }

    public void Write(ByteWriter writer)
    {
        writer.Array<int>(Rows);
        writer.Array<double>(Outside);
        writer.Value(Whole);
        writer.Value(Slack);
    }
}
