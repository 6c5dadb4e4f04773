using Understudy.Primitives;

namespace Understudy.Objectives;

/// <summary>
/// A multiplier for each client of one term. Whatever the multipliers, no set is worth more than their sum plus what
/// its rows offer above them.
/// </summary>
/// <param name="Clients">Their keys. Any other client has the multiplier 0.</param>
/// <param name="Rest">The sum of multipliers whose clients are no longer named.</param>
internal sealed record Multipliers(ulong[] Clients, double[] Values, double Rest = 0)
{
    public static Multipliers None { get; } = new([], []);

    private Dictionary<ulong, double> ByClient => field ??= Clients.Zip(Values).ToDictionary();

    public static Multipliers Read(ByteReader reader)
    {
        var read = new Multipliers(reader.Array<ulong>(), reader.Array<double>(), reader.Value<double>());
        var areNamed =
            read.Clients.Length == read.Values.Length && new HashSet<ulong>(read.Clients).Count == read.Values.Length;
        ByteReader.Require(
            areNamed && Array.TrueForAll([read.Rest, .. read.Values], multiplier => Math.Abs(multiplier) < 1e150),
            "a price is broken"
        );
        return read;
    }

    public double[] Of(ulong[] clients) =>
        clients.AsSpan().SequenceEqual(Clients) ? Values : Array.ConvertAll(clients, ByClient.GetValueOrDefault);

    public void Write(ByteWriter writer)
    {
        writer.Array<ulong>(Clients);
        writer.Array<double>(Values);
        writer.Value(Rest);
    }
}
