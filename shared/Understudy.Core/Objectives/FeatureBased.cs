using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

internal enum Curve
{
    Sqrt,
    Log,
}

/// <summary>f(S) = Σⱼ g(Σₛ xₛⱼ) for a concave g: much of every feature, with diminishing returns.</summary>
internal sealed class FeatureBased(Term term) : IObjective
{
    public static RecipeOption<Curve> CurveOption { get; } = RecipeOption.Choice("curve", Curve.Sqrt);

    public static ObjectiveType Type { get; } =
        new("feature-based", term => new FeatureBased(term))
        {
            Options = [CommonOptions.Columns, CurveOption, CommonOptions.Scale],
            Inputs = spec => [new(InputKind.Amounts, spec.Columns) { IsList = true }],
            Fault = spec =>
                spec.Standardize
                    ? "cannot have \"scale\": \"standard\": z-scores are negative, and feature-based takes none"
                    : null,
        };

    public Oracle Over(RowBlock rows, bool warm = false) =>
        new FeatureOracle(rows.Numbers(term.Slot), term.Spec.Get(CurveOption));
}

internal sealed class FeatureOracle(NumberColumn features, Curve curve) : Oracle
{
    /// <summary>
    /// Feature j is added to sum j mod 8 in every layout, so that a sparse row gains exactly what a dense one does.
    /// </summary>
    private const int Lanes = 8;

    private const int Batch = 512;
    private const int Lookahead = 8;

    public NumberColumn Features => features;

    public override long Cost =>
        20
        + (
            (curve == Curve.Sqrt ? 2 : 8)
            * (features is SparseColumn ? features.Bytes / 3 / Math.Max(1, features.Count) : features.Width)
        );

    /// <summary>
    /// Only worth the pass that finds each feature's largest amount if there are many rows, and none is sparse.
    /// </summary>
    public override bool Shrinks => features.Count >= 4096 && features is not SparseColumn;

    private bool IsScreened => Shrinks && curve == Curve.Sqrt && features.Width >= Vector512<float>.Count;

    private double[] Largest => field ??= FindLargest();

    private int Padded => (features.Width + Lanes - 1) & -Lanes;

    public override GainState Start() => new State(this, new double[Padded], new double[Padded]);

    private double[] NewRow() => features is SparseColumn ? [] : new double[Padded];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] FindLargest()
    {
        var largest = NewRow();
        var amounts = NewRow();
        for (var row = 0; row < features.Count; row++)
        {
            features.CopyRow(row, amounts);
            for (var j = 0; j < largest.Length; j += Lanes)
            {
                Vector512
                    .MaxNative(Vector512.LoadUnsafe(ref largest[j]), Vector512.LoadUnsafe(ref amounts[j]))
                    .StoreUnsafe(ref largest[j]);
            }
        }

        return largest;
    }

    /// <summary>g, of eight totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> Curved(Vector512<double> totals) =>
        curve == Curve.Sqrt ? Vector512.Sqrt(totals) : Logarithm(totals);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> Logarithm(Vector512<double> totals) =>
        Vector512.Log(totals + Vector512<double>.One);

    private sealed class State(FeatureOracle oracle, double[] totals, double[] curved) : GainState
    {
        /// <summary>Room for one row, for the thread that owns this state.</summary>
        private double[] Amounts => field ??= oracle.NewRow();

        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains) =>
            GainsOrBounds(rows, gains, double.NegativeInfinity);

        public override unsafe void GainsOrBounds(ReadOnlySpan<int> rows, Span<double> gains, double floor)
        {
            var screen = oracle.IsScreened
                ? RootScreen.For(rows.Length, totals.AsSpan(0, oracle.Features.Width), floor)
                : null;
            if (rows.Length < 2 * Batch)
            {
                Score(rows, gains, Amounts, screen);
                return;
            }

            fixed (int* pinnedRows = rows)
            fixed (double* pinnedGains = gains)
            {
                var from = (nint)pinnedRows;
                var into = (nint)pinnedGains;
                var count = rows.Length;
                Threads.For((count + Batch - 1) / Batch, batch =>
                {
                    var first = batch * Batch;
                    var length = Math.Min(Batch, count - (batch * Batch));
                    Score(new((int*)from + first, length), new((double*)into + first, length), oracle.NewRow(), screen);
                });
            }
        }

        public override void Add(int row)
        {
            Value += Gain(row);
            if (oracle.Features is SparseColumn sparse)
            {
                foreach (var (place, amount) in sparse[row])
                {
                    curved[place] = oracle.Curved(Vector512.Create(totals[place] += amount)).ToScalar();
                }

                return;
            }

            var amounts = Amounts;
            oracle.Features.CopyRow(row, amounts);
            for (var j = 0; j < totals.Length; j += Lanes)
            {
                var sums = Vector512.LoadUnsafe(ref totals[j]) + Vector512.LoadUnsafe(ref amounts[j]);
                sums.StoreUnsafe(ref totals[j]);
                oracle.Curved(sums).StoreUnsafe(ref curved[j]);
            }
        }

        public override GainState Clone() => new State(oracle, [.. totals], [.. curved]) { Value = Value };

        /// <summary>
        /// Here all gains fall at about one pace, so stale ones are poor bounds. For both curves, the larger an amount
        /// the less its gain shrinks: the feature whose largest amount has shrunk least bounds every row.
        /// </summary>
        public override double ShrinkageSince(GainState earlier)
        {
            var factor = 0.0;
            for (var j = 0; j < totals.Length; j++)
            {
                if (oracle.Largest[j] > 0)
                {
                    factor = Math.Max(factor, GainOfLargest(j) / ((State)earlier).GainOfLargest(j));
                }
            }

            // A little room for rounding. An amount that is lost in its total gives NaN, and no bound.
            return factor < 1 ? factor * (1 + 1e-7) : 1;
        }

        private double GainOfLargest(int j) =>
            oracle.Curved(Vector512.Create(totals[j] + oracle.Largest[j])).ToScalar() - curved[j];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Score(ReadOnlySpan<int> rows, Span<double> gains, double[] amounts, RootScreen? screen)
        {
            if (oracle.Features is SparseColumn sparse)
            {
                for (var i = 0; i < rows.Length; i++)
                {
                    gains[i] = SparseGain(sparse[rows[i]]);
                }

                return;
            }

            for (var i = 0; i < rows.Length; i++)
            {
                oracle.Features.Prefetch(rows[Math.Min(i + Lookahead, rows.Length - 1)]);
                if (screen?.RulesOut(oracle.Features.Floats(rows[i]), out gains[i]) == true)
                {
                    continue;
                }

                oracle.Features.CopyRow(rows[i], amounts);
                var sums = Vector512<double>.Zero;
                for (var j = 0; j < totals.Length; j += Lanes)
                {
                    sums +=
                        oracle.Curved(Vector512.LoadUnsafe(ref totals[j]) + Vector512.LoadUnsafe(ref amounts[j]))
                        - Vector512.LoadUnsafe(ref curved[j]);
                }

                gains[i] = Vector512.Sum(sums);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double SparseGain(ReadOnlySpan<SparseColumn.Entry> entries)
        {
            Span<double> sums = stackalloc double[Lanes];
            Span<double> raised = stackalloc double[Lanes];
            for (var first = 0; first < entries.Length; first += Lanes)
            {
                var some = entries.Slice(first, Math.Min(Lanes, entries.Length - first));
                for (var i = 0; i < some.Length; i++)
                {
                    raised[i] = totals[some[i].Place] + some[i].Value;
                }

                oracle.Curved(Vector512.Create<double>(raised)).CopyTo(raised);
                for (var i = 0; i < some.Length; i++)
                {
                    sums[some[i].Place % Lanes] += raised[i] - curved[some[i].Place];
                }
            }

            return Vector512.Sum(Vector512.Create<double>(sums));
        }
    }
}
