namespace Understudy.Constraints;

/// <summary>
/// The greatest flow from the groups of one column to those of another, through the rows that they share. Each
/// augmenting path adds a pick, so there are no more of them than the supplies add up to.
/// </summary>
internal sealed class Transport
{
    private readonly Dictionary<ulong, long> supplies;
    private readonly Dictionary<ulong, long> room;
    private readonly ILookup<ulong, Link> outgoing;
    private readonly ILookup<ulong, Link> incoming;

    /// <param name="supplies">What each group of the first column sends, at most.</param>
    /// <param name="links">How many rows two groups share.</param>
    /// <param name="capacity">What a group of the second column takes, at most.</param>
    public Transport(
        Dictionary<ulong, long> supplies,
        IEnumerable<(ulong From, ulong To, long Rows)> links,
        Func<ulong, int> capacity
    )
    {
        Link[] all = [.. links.Select(link => new Link(link.From, link.To) { Free = link.Rows })];
        this.supplies = new(supplies);
        outgoing = all.ToLookup(link => link.From);
        incoming = all.ToLookup(link => link.To);
        room = incoming.ToDictionary(group => group.Key, group => (long)capacity(group.Key));
        foreach (var group in supplies.Keys.Order())
        {
            while (this.supplies[group] > 0 && Send(group))
            {
                this.supplies[group]--;
                Flow++;
            }
        }
    }

    public long Flow { get; }

    /// <summary>Groups of the first column that together cannot send all that they have.</summary>
    public HashSet<ulong> Blocked { get; } = [];

    /// <summary>The full groups of the second column that stand in their way.</summary>
    public HashSet<ulong> Blocking { get; } = [];

    /// <summary>Breadth first. What a failed search reached stays full for good, and is not searched again.</summary>
    private bool Send(ulong source)
    {
        var cameBack = new Dictionary<ulong, Link?> { [source] = null };
        var cameForth = new Dictionary<ulong, Link>();
        var waiting = new Queue<ulong>([source]);
        while (waiting.TryDequeue(out var group))
        {
            foreach (var link in outgoing[group])
            {
                if (link.Free == 0 || Blocking.Contains(link.To) || !cameForth.TryAdd(link.To, link))
                {
                    continue;
                }

                if (room[link.To] > 0)
                {
                    room[link.To]--;
                    Augment(link, cameBack, cameForth);
                    return true;
                }

                foreach (var back in incoming[link.To].Where(back => back.Used > 0 && cameBack.TryAdd(back.From, back)))
                {
                    waiting.Enqueue(back.From);
                }
            }
        }

        Blocked.UnionWith(cameBack.Keys);
        Blocking.UnionWith(cameForth.Keys);
        return false;
    }

    private static void Augment(Link last, Dictionary<ulong, Link?> cameBack, Dictionary<ulong, Link> cameForth)
    {
        last.Carry(1);
        for (var back = cameBack[last.From]; back is not null; back = cameBack[cameForth[back.To].From])
        {
            back.Carry(-1);
            cameForth[back.To].Carry(1);
        }
    }

    private sealed class Link(ulong from, ulong to)
    {
        public ulong From => from;

        public ulong To => to;

        public long Free { get; set; }

        public long Used { get; private set; }

        public void Carry(int rows)
        {
            Free -= rows;
            Used += rows;
        }
    }
}
