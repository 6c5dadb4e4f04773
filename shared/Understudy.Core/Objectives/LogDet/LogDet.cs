using Understudy.Kernels;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>f(S) = log det(I + α K_S) with K = exp(−distance² / bandwidth²): picks that lie far apart.</summary>
internal sealed class LogDet(Term term) : IObjective
{
    private const double Smallest = 1e-12;
    private const double Largest = 1e12;

    public static RecipeOption<double?> Bandwidth { get; } = RecipeOption.Number("bandwidth", Smallest, Largest);

    public static RecipeOption<double> Alpha { get; } = RecipeOption.Number("alpha", Smallest, Largest, otherwise: 10);

    public static ObjectiveType Type { get; } =
        new("log-det", term => new LogDet(term))
        {
            Options = [CommonOptions.Columns, CommonOptions.Metric, CommonOptions.Scale, Bandwidth, Alpha],
            Metrics = [Metric.Euclidean, Metric.Geo, Metric.Cosine],
            MetricsOnRequest = [Metric.Cosine],
            NeedsSpread = spec => spec.Get(Bandwidth) is null,
        };

    public Oracle Over(RowBlock rows, bool warm = false)
    {
        // Equal rows have no spread, and then any bandwidth gives the same K.
        var bandwidth = term.Spec.Get(Bandwidth) ?? term.Fit.Leaves[term.Leaf].Spread;
        return new LogDetOracle(
            new(term.Space, rows.Numbers(term.Slot)),
            bandwidth > 1e-100 ? bandwidth : 1,
            term.Spec.Get(Alpha)
        );
    }
}

internal sealed class LogDetOracle(Points points, double bandwidth, double alpha) : Oracle
{
    public int Dimensions => points.Dimensions;

    public override long Cost => 600 + (8 * points.Dimensions);

    public override long CostOver(int picks) =>
        100 + (Math.Min(picks, 32) * (50L + points.Dimensions)) + (picks * (picks + 64L) / 16);

    public override GainState Start() => new State(points, -1 / (bandwidth * bandwidth), alpha, []);

    public override SwapState Swaps(int[] picks) =>
        picks.Length <= LogDetSwaps.MostSlots ? new LogDetSwaps(this, alpha, picks) : base.Swaps(picks);

    /// <summary>α K for two rows.</summary>
    public double Entry(int row, int other)
    {
        var exponent = -Doubles.SquaredDistance(points[row], points[other]) / (bandwidth * bandwidth);
        return exponent < -100 ? 0 : alpha * Math.Exp(exponent);
    }

    /// <summary>
    /// A row of the Cholesky factor of I + α K_S: the entries left of the diagonal, and the diagonal's.
    /// </summary>
    private sealed record Factor(double[] Point, double[] Left, double Diagonal);

    private sealed class State(Points points, double falloff, double alpha, List<Factor> factors) : GainState
    {
        private const int WorthKeeping = 32;
        private const int MostKept = 1 << 23;

        /// <summary>
        /// Rows' parts of the factor as far as they were solved: with many picks, going on from there saves most of the
        /// work.
        /// </summary>
        private readonly Dictionary<int, double[]> solved = [];

        private long kept;

        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] = Math.Log(Pivot(Solve(rows[i])));
            }
        }

        public override void Add(int row)
        {
            var left = Solve(row);
            Value += Math.Log(Pivot(left));
            factors.Add(new(points[row], left, Math.Sqrt(Pivot(left))));
        }

        public override GainState Clone() => new State(points, falloff, alpha, [.. factors]) { Value = Value };

        /// <summary>At least 1 in exact arithmetic, since the matrix is at least I.</summary>
        private double Pivot(double[] left) => Math.Max(1, 1 + alpha - Doubles.Dot(left, left));

        private double[] Solve(int row)
        {
            var point = points[row];
            var known = solved.GetValueOrDefault(row, []);
            var left = new double[factors.Count];
            known.CopyTo(left, 0);
            for (var i = known.Length; i < left.Length; i++)
            {
                var exponent = falloff * Doubles.SquaredDistance(point, factors[i].Point);
                var entry =
                    ((exponent < -100 ? 0 : alpha * Math.Exp(exponent)) - Doubles.Dot(factors[i].Left, left))
                    / factors[i].Diagonal;

                // Products of tiny entries would turn subnormal, which is many times slower.
                left[i] = Math.Abs(entry) < 1e-100 ? 0 : entry;
            }

            if (left.Length >= WorthKeeping && kept < MostKept)
            {
                kept += left.Length - known.Length;
                solved[row] = left;
            }

            return left;
        }
    }
}
