using System.Runtime.CompilerServices;
using Understudy.Kernels;

namespace Understudy.Objectives;

internal sealed class LogDetOracle(Points points, double bandwidth, double alpha) : Oracle
{
    /// <summary>The entries of the first picks are kept, as long as they are no more than so many.</summary>
    private const int MostEntries = 1 << 18;

    private readonly double falloff = -1 / (bandwidth * bandwidth);
    private readonly Dictionary<int, double[]> keptEntries = [];

    public int Dimensions => points.Dimensions;

    public override long Cost => 600 + (8 * points.Dimensions);

    public override long KeptBytes => (long)sizeof(double) * Math.Min(MostEntries, (long)points.Count * points.Count);

    public override long CostOver(int picks) =>
        100 + (Math.Min(picks, 32) * (50L + points.Dimensions)) + (picks * (picks + 64L) / 16);

    public override GainState Start() => new State(this, alpha, []);

    public override SwapState Swaps(int[] picks) =>
        picks.Length <= LogDetSwaps.MostSlots ? new LogDetSwaps(this, alpha, picks) : base.Swaps(picks);

    /// <summary>Greedy, polishing and the bounds all ask for the same few picks' entries.</summary>
    public Entries EntriesOf(int pick)
    {
        lock (keptEntries)
        {
            if (!keptEntries.TryGetValue(pick, out var kept) && (keptEntries.Count + 1L) * points.Count <= MostEntries)
            {
                kept = keptEntries[pick] = new double[points.Count];
            }

            return new(points[pick], kept);
        }
    }

    /// <summary>α K for a row and a pick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Entry(int row, Entries pick)
    {
        if (pick.Kept?[row] is > 0 and var known)
        {
            return known;
        }

        var exponent = falloff * points.SquaredDistance(row, pick.Point);
        var entry = exponent < -100 ? 0 : alpha * Math.Exp(exponent);
        pick.Kept?[row] = entry;
        return entry;
    }

    /// <summary>A pick's column of α K.</summary>
    /// <param name="Kept">By row; 0 where it is not known yet.</param>
    internal readonly record struct Entries(double[] Point, double[]? Kept);

    /// <summary>
    /// A row of the Cholesky factor of I + α K_S: the entries left of the diagonal, and the diagonal's.
    /// </summary>
    private sealed record Factor(Entries Pick, double[] Left, double Diagonal);

    private sealed class State(LogDetOracle oracle, double alpha, List<Factor> factors) : GainState
    {
        private const int WorthKeeping = 32;
        private const int MostKept = 1 << 23;

        /// <summary>
        /// Rows' parts of the factor as far as they were solved: with many picks, going on from there saves most of the
        /// work.
        /// </summary>
        private readonly Dictionary<int, double[]> solved = [];

        private long kept;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            if (factors.Count == 0)
            {
                gains[..rows.Length].Fill(Math.Log(Pivot([])));
                return;
            }

            Span<double> left = stackalloc double[Math.Min(factors.Count, WorthKeeping)];
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] = Math.Log(Pivot(factors.Count < WorthKeeping ? Solve(rows[i], left, 0) : Solve(rows[i])));
            }
        }

        public override void Add(int row)
        {
            var left = Solve(row);
            Value += Math.Log(Pivot(left));
            factors.Add(new(oracle.EntriesOf(row), left, Math.Sqrt(Pivot(left))));
        }

        public override GainState Clone() => new State(oracle, alpha, [.. factors]) { Value = Value };

        /// <summary>At least 1 in exact arithmetic, since the matrix is at least I.</summary>
        private double Pivot(ReadOnlySpan<double> left) => Math.Max(1, 1 + alpha - Doubles.Dot(left, left));

        private double[] Solve(int row)
        {
            var known = solved.GetValueOrDefault(row, []);
            var left = new double[factors.Count];
            known.CopyTo(left, 0);
            Solve(row, left, known.Length);
            if (left.Length >= WorthKeeping && kept < MostKept)
            {
                kept += left.Length - known.Length;
                solved[row] = left;
            }

            return left;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Span<double> Solve(int row, Span<double> left, int known)
        {
            for (var i = known; i < left.Length; i++)
            {
                var factor = factors[i];
                var entry = (oracle.Entry(row, factor.Pick) - Doubles.Dot(factor.Left, left)) / factor.Diagonal;

                // Products of tiny entries would turn subnormal, which is many times slower.
                left[i] = Math.Abs(entry) < 1e-100 ? 0 : entry;
            }

            return left;
        }
    }
}
