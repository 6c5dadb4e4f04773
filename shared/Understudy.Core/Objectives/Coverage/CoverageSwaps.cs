using System.Runtime.CompilerServices;

namespace Understudy.Objectives;

/// <summary>A pick's loss is the things that it alone covers, so a row is priced in one pass over its own.</summary>
internal sealed class CoverageSwaps : SwapState
{
    private readonly CoverageOracle oracle;
    private readonly long meanLinks;
    private readonly Cover[] things;

    /// <summary>By slot, with one more place for the things that have no single pick.</summary>
    private readonly int[] regained;
    private readonly int[] losses;
    private int covered;

    public CoverageSwaps(CoverageOracle oracle, int[] picks, long meanLinks)
        : base(picks)
    {
        this.oracle = oracle;
        this.meanLinks = meanLinks;
        things = new Cover[oracle.Things];
        regained = new int[picks.Length + 1];
        losses = new int[picks.Length];
        for (var slot = 0; slot < picks.Length; slot++)
        {
            Change(slot, Empty);
        }
    }

    public override double ObjectiveValue => covered;

    public override long PriceCost => 60 + (6 * meanLinks) + (2L * Picks.Length);

    public override long PutCost => 200 + (80 * meanLinks);

    public override double Loss(int slot) => losses[slot];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Price(int row, Span<double> swaps)
    {
        Array.Clear(regained);
        var gain = 0;
        foreach (var thing in oracle.Covers[row])
        {
            var cover = things[thing];
            gain += cover.Picks == 0 ? 1 : 0;
            regained[cover.Picks == 1 ? cover.Slots : losses.Length]++;
        }

        for (var slot = 0; slot < swaps.Length; slot++)
        {
            swaps[slot] = regained[slot] + gain - losses[slot];
        }
    }

    public override Func<SwapState> Narrowed(int[] rows)
    {
        int[] start = [.. Picks];
        var links = oracle.Graph(rows, start).MeanLinks(rows);
        return () => new CoverageSwaps(oracle, start, links);
    }

    protected override void Change(int slot, int leaving)
    {
        Count(leaving, slot, step: -1);
        Count(Picks[slot], slot, step: 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int row, int slot, int step)
    {
        foreach (var thing in row == Empty ? [] : oracle.Covers[row])
        {
            Account(things[thing], sign: -1);
            things[thing] = new(things[thing].Picks + step, things[thing].Slots ^ slot);
            Account(things[thing], sign: 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Account(Cover cover, int sign)
    {
        covered += cover.Picks > 0 ? sign : 0;
        if (cover.Picks == 1)
        {
            losses[cover.Slots] += sign;
        }
    }

    /// <param name="Slots">Of those picks, joined by exclusive or: the slot itself where there is one.</param>
    private readonly record struct Cover(int Picks, int Slots);
}
