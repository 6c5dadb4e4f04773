using Understudy.Primitives;

namespace Understudy.Objectives;

/// <summary>
/// A price for each target of one term. Whatever the prices, no set is worth more than their sum plus what its rows
/// offer above them.
/// </summary>
/// <param name="Targets">Their keys. Any other target has the price 0.</param>
/// <param name="Rest">The sum of prices whose targets are no longer named.</param>
internal sealed record Prices(ulong[] Targets, double[] Values, double Rest = 0)
{
    public static Prices None { get; } = new([], []);

    private Dictionary<ulong, double> ByTarget => field ??= Targets.Zip(Values).ToDictionary();

    public static Prices Read(ByteReader reader)
    {
        var read = new Prices(reader.Array<ulong>(), reader.Array<double>(), reader.Value<double>());
        var areNamed =
            read.Targets.Length == read.Values.Length && new HashSet<ulong>(read.Targets).Count == read.Values.Length;
        ByteReader.Require(
            areNamed && Array.TrueForAll([read.Rest, .. read.Values], price => Math.Abs(price) < 1e150),
            "a price is broken"
        );
        return read;
    }

    public double[] Of(ulong[] targets) =>
        targets.AsSpan().SequenceEqual(Targets) ? Values : Array.ConvertAll(targets, ByTarget.GetValueOrDefault);

    public void Write(ByteWriter writer)
    {
        writer.Array<ulong>(Targets);
        writer.Array<double>(Values);
        writer.Value(Rest);
    }
}
