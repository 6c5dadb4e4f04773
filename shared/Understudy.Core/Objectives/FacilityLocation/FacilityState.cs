using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>A set under facility location: each client's best similarity so far.</summary>
internal sealed class FacilityState : GainState
{
    private readonly SimilarityRows source;
    private readonly double scale;
    private byte[]? spent;

    public FacilityState(SimilarityRows source, double scale, float[] best, double value)
    {
        this.source = source;
        this.scale = scale;
        Best = best;
        Value = value;
    }

    public float[] Best { get; }

    /// <summary>
    /// While the set is empty: the rows' own values, or 0 where none is known yet. Sets share it, and threads that race
    /// write the same.
    /// </summary>
    public double[]? Alone { get; set; }

    public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
    {
        if (source is not DenseRows { SumsInDouble: false } dense)
        {
            source.Excess(rows, Best, gains);
            Doubles.Scale(gains[..rows.Length], scale);
            return;
        }

        spent ??= dense.NewSpentPanels();
        for (var i = 0; i < rows.Length; i++)
        {
            gains[i] = Alone?[rows[i]] is > 0 and var known ? known : scale * dense.Excess(rows[i], Best, spent);
            Alone?[rows[i]] = gains[i];
        }
    }

    public override void Add(int row)
    {
        Alone = null;
        Value += scale * (spent is null ? source.Raise([row], Best) : ((DenseRows)source).Raise(row, Best, spent));
    }

    public override void AddAll(ReadOnlySpan<int> rows)
    {
        Alone = rows.IsEmpty ? Alone : null;
        Value += scale * source.Raise(rows, Best);
    }

    public override GainState Clone() => new FacilityState(source, scale, [.. Best], Value) { Alone = Alone };
}
