using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>
/// Swaps from the inverse W of I + αK. With v a row's entries and u = Wv, adding it multiplies the determinant by p = 1
/// + α − v·u, and putting it in place of pick i by p·Wᵢᵢ + uᵢ².
/// </summary>
internal sealed class LogDetSwaps : SwapState
{
    /// <summary>Making the inverse takes k³ steps.</summary>
    public const int MostSlots = 512;

    private readonly LogDetOracle oracle;
    private readonly double alpha;

    /// <summary>W, with zeros in the row and column of an empty slot.</summary>
    private readonly double[][] inverse;
    private readonly bool[] filled;
    private readonly LogDetOracle.Entries[] columns;
    private readonly double[] entries;
    private readonly double[] solved;
    private double value;

    public LogDetSwaps(LogDetOracle oracle, double alpha, int[] picks)
        : base(picks)
    {
        this.oracle = oracle;
        this.alpha = alpha;
        inverse = Array.ConvertAll(picks, _ => new double[picks.Length]);
        filled = new bool[picks.Length];
        columns = new LogDetOracle.Entries[picks.Length];
        entries = new double[picks.Length];
        solved = new double[picks.Length];
        for (var slot = 0; slot < picks.Length; slot++)
        {
            Change(slot, Empty);
        }
    }

    public override double ObjectiveValue => value;

    public override long PriceCost => Picks.Length * (120L + (oracle.Dimensions / 2) + (Picks.Length / 4));

    public override long PutCost => PriceCost + (3L * Picks.Length * Picks.Length);

    public override bool IsQuick => false;

    public override double Loss(int slot) => filled[slot] ? -Math.Log(Diagonal(slot)) : 0;

    public override void Price(int row, Span<double> swaps)
    {
        var pivot = Solve(row);
        for (var slot = 0; slot < swaps.Length; slot++)
        {
            swaps[slot] = Math.Log(filled[slot] ? (pivot * Diagonal(slot)) + (solved[slot] * solved[slot]) : pivot);
        }
    }

    public override Func<SwapState> Narrowed(int[] rows) => CopiesFrom(oracle);

    protected override void Change(int slot, int leaving)
    {
        if (filled[slot])
        {
            value -= Loss(slot);
            AddOuterProduct([.. inverse[slot]], -1 / Diagonal(slot));
            Array.Clear(inverse[slot]);
            Array.ForEach(inverse, row => row[slot] = 0);
            filled[slot] = false;
        }

        if (Picks[slot] != Empty)
        {
            var pivot = Solve(Picks[slot]);
            value += Math.Log(pivot);
            solved[slot] = -1;
            AddOuterProduct(solved, 1 / pivot);
            filled[slot] = true;
            columns[slot] = oracle.EntriesOf(Picks[slot]);
        }
    }

    /// <summary>Within these limits in exact arithmetic, as the pivot is: the matrix is at least I.</summary>
    private double Diagonal(int slot) => Math.Clamp(inverse[slot][slot], 1 / (1 + alpha), 1);

    /// <summary>Leaves u in <see cref="solved"/>, and returns p.</summary>
    private double Solve(int row)
    {
        for (var slot = 0; slot < entries.Length; slot++)
        {
            entries[slot] = filled[slot] ? oracle.Entry(row, columns[slot]) : 0;
        }

        for (var slot = 0; slot < entries.Length; slot++)
        {
            solved[slot] = Doubles.Dot(inverse[slot], entries);
        }

        var pivot = 1 + alpha - Doubles.Dot(entries, solved);
        return pivot > 1 ? Math.Min(pivot, 1 + alpha) : 1;
    }

    private void AddOuterProduct(double[] vector, double factor)
    {
        for (var slot = 0; slot < vector.Length; slot++)
        {
            Mix.AddWeighted(inverse[slot], factor * vector[slot], vector);
        }
    }
}
