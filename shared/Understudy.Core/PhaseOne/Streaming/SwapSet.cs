using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>
/// The candidate solution A of a swapping algorithm. Each row keeps as its weight w the gain that it came in with, and
/// gives way only to a row that outweighs it by a factor.
/// </summary>
/// <param name="factor">The paper's 1 + γ.</param>
/// <param name="tieSwaps">Whether exactly that factor is enough.</param>
internal sealed class SwapSet(double factor, bool tieSwaps)
{
    public const int NoRow = -1;

    private readonly Dictionary<int, Member> memberAt = [];
    private List<Member> members = [];
    private Member? lightest;
    private long entries;
    private Oracle objective = null!;
    private IndependentSet set = null!;

    /// <summary>f(row | A).</summary>
    public GainWindow Gains { get; private set; } = null!;

    /// <summary>In the order added.</summary>
    public int[] Rows => [.. members.Select(member => member.Row)];

    public double[] Weights => [.. members.Select(member => member.Weight)];

    /// <summary>Whether a member was dropped from outside, as one is when a later row takes its id.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>Starts from these rows. <see cref="Attach"/> must follow.</summary>
    public SwapSet With(IEnumerable<(int Row, double Weight)> rows)
    {
        members = [.. rows.Select(row => new Member(row.Row, row.Weight, entries++))];
        return this;
    }

    /// <summary>Turns to a block in which the members have their present numbers.</summary>
    public SwapSet Attach(Oracle oracle, Matroid matroid)
    {
        objective = oracle;
        set = matroid.Start(Rows);
        Gains = new GainWindow(oracle.Start(Rows), oracle.Tile);
        memberAt.Clear();
        members.ForEach(member => memberAt[member.Row] = member);
        lightest = members.MinBy(member => member.Weight);
        return this;
    }

    /// <summary>The swap test: whether <see cref="TryTake"/> would take the row.</summary>
    public bool WouldTake(int row, double gain) => Admits(row, gain, out _);

    /// <summary>
    /// Takes the row if it fits, or in place of the lightest row on its circuit if it outweighs that by the factor.
    /// </summary>
    /// <param name="row">A row outside the set.</param>
    /// <param name="gain">Its gain now.</param>
    /// <param name="evicted">The row that gave way, or <see cref="NoRow"/>.</param>
    public bool TryTake(int row, double gain, out int evicted)
    {
        evicted = NoRow;
        if (!Admits(row, gain, out var rival))
        {
            return false;
        }

        if (rival is not null)
        {
            evicted = rival.Row;
            members.Remove(rival);
            memberAt.Remove(evicted);
            set.Remove(evicted);
            Gains.Restart(objective.Start(Rows));
        }

        members.Add(memberAt[row] = new(row, gain, entries++));
        set.Add(row);
        Gains.Add(row);
        lightest = members.MinBy(member => member.Weight);
        return true;
    }

    /// <summary>Returns whether a member was dropped.</summary>
    public bool Renumber(Func<int, int> number)
    {
        var before = members.Count;
        members =
        [
            .. members.Select(member => member with { Row = number(member.Row) }).Where(member => member.Row >= 0),
        ];
        IsBroken |= members.Count < before;
        return members.Count < before;
    }

    public void Write(ByteWriter writer)
    {
        writer.Flag(IsBroken);
        writer.Array<int>(Rows);
        writer.Array<double>(Weights);
    }

    public SwapSet Read(ByteReader reader)
    {
        IsBroken = reader.Flag();
        return With(reader.Array<int>().Zip(reader.Array<double>()));
    }

    private bool Admits(int row, double gain, out Member? rival)
    {
        rival = null;
        if (!(gain > 0))
        {
            return false;
        }

        if (set.CanAdd(row))
        {
            return true;
        }

        // Most rows of a long stream outweigh no member at all, and need no circuit.
        if (lightest is null || !Outweighs(gain, lightest.Weight))
        {
            return false;
        }

        var circuit = set.Circuit(row);
        rival = circuit.Length == members.Count ? lightest : Lightest(circuit);
        return rival is not null && Outweighs(gain, rival.Weight);
    }

    private bool Outweighs(double gain, double weight) => tieSwaps ? gain >= factor * weight : gain > factor * weight;

    /// <summary>Of equal weights the oldest, so that the order of a circuit does not matter.</summary>
    private Member? Lightest(int[] circuit)
    {
        Member? found = null;
        foreach (var row in circuit)
        {
            var member = memberAt[row];
            if (
                found is null
                || member.Weight < found.Weight
                || (member.Weight == found.Weight && member.Entry < found.Entry)
            )
            {
                found = member;
            }
        }

        return found;
    }

    private sealed record Member(int Row, double Weight, long Entry);
}
