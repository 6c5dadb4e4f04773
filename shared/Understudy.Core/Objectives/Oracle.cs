namespace Understudy.Objectives;

/// <summary>An objective f over the rows of one block. Safe to share between threads; its states are not.</summary>
internal abstract class Oracle
{
    /// <summary>How many rows are best scored in one call, when some of them may turn out not to be needed.</summary>
    public virtual int Tile => 1;

    /// <summary>Roughly the cycles that one gain takes, for budgets that must not depend on the clock.</summary>
    public abstract long Cost { get; }

    /// <summary>The memory that it keeps beyond a few copies of its rows, such as their similarities.</summary>
    public virtual long KeptBytes => 0;

    /// <summary><see cref="Cost"/> over a set of so many rows, where that matters.</summary>
    public virtual long CostOver(int picks) => Cost;

    /// <summary>Whether its states know their <see cref="GainState.ShrinkageSince"/>.</summary>
    public virtual bool Shrinks => false;

    /// <summary>
    /// What its user judges a set by, where that is not f: for distances, a constant less the total cost.
    /// </summary>
    public virtual Oracle Measure => this;

    /// <summary>The <see cref="Measure"/>, able to tell these rows apart however poor they all are.</summary>
    public virtual Oracle MeasureAmong(int[] rows) => Measure;

    /// <summary>Whether every set is worth a whole number, so that a bound may be rounded down.</summary>
    public virtual bool IsIntegral => false;

    /// <summary>
    /// What its numbers can be off by, for sets of up to so many rows. Double precision counts as exact.
    /// </summary>
    public virtual Rounding RoundingOver(int rows) => default;

    /// <summary>Itself, or the terms of a mix.</summary>
    public virtual IReadOnlyList<(double Weight, Oracle Oracle)> Terms => [(1, this)];

    /// <param name="picks">The row in each slot, or <see cref="SwapState.Empty"/>.</param>
    public virtual SwapState Swaps(int[] picks) => new LeaveOneOutSwaps(this, picks);

    /// <summary>
    /// A state such that no set is worth more than its value plus the gains of the set's rows. It must not be added to.
    /// </summary>
    /// <param name="multipliers">One for each term.</param>
    public virtual GainState AtMultipliers(Multipliers[] multipliers) => Start();

    /// <summary>
    /// The multipliers, without the names of clients that neither the reference nor this block holds.
    /// </summary>
    public virtual Multipliers[] Trim(Multipliers[] multipliers) => multipliers;

    /// <summary>The empty set.</summary>
    public abstract GainState Start();

    public GainState Start(ReadOnlySpan<int> rows)
    {
        var state = Start();
        state.AddAll(rows);
        return state;
    }

    /// <summary>The gains of <paramref name="rows"/> over each of several sets, sharing what work it can.</summary>
    public virtual double[][] GainsOver(IReadOnlyList<GainState> states, int[] rows) =>
        [.. states.Select(state => state.Gains(rows))];

    /// <summary>
    /// The most that a row can lower f by joining <paramref name="others"/> rows. It is 0 for a monotone f, unless
    /// sampling the reference has spoilt that.
    /// </summary>
    public virtual double WorstLoss(int row, int others) => 0;

    /// <summary>
    /// The multilinear extension over some rows: a closed form where there is one that fits in memory.
    /// </summary>
    /// <param name="sampled">Makes the extension of any oracle, from samples.</param>
    public virtual MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) => sampled(this);
}

/// <summary>A growing set S, and what each row would add to it.</summary>
internal abstract class GainState
{
    /// <summary>f(S).</summary>
    public double Value { get; protected set; }

    /// <summary>f(row | S) for rows outside S. A row's gain does not depend on the others in the call.</summary>
    public abstract void Gains(ReadOnlySpan<int> rows, Span<double> gains);

    /// <summary>The same, but where a gain is below <paramref name="floor"/>, so may a bound on it be.</summary>
    public virtual void GainsOrBounds(ReadOnlySpan<int> rows, Span<double> gains, double floor) => Gains(rows, gains);

    /// <summary>Adds a row that is not in S yet.</summary>
    public abstract void Add(int row);

    public abstract GainState Clone();

    /// <summary>
    /// A factor by which every row's gain has fallen, at least, since S was the smaller set of
    /// <paramref name="earlier"/>.
    /// </summary>
    public virtual double ShrinkageSince(GainState earlier) => 1;

    public virtual void AddAll(ReadOnlySpan<int> rows)
    {
        foreach (var row in rows)
        {
            Add(row);
        }
    }

    public double[] Gains(ReadOnlySpan<int> rows)
    {
        var gains = new double[rows.Length];
        Gains(rows, gains);
        return gains;
    }

    public double Gain(int row)
    {
        double gain = 0;
        Gains(new ReadOnlySpan<int>(in row), new Span<double>(ref gain));
        return gain;
    }
}
