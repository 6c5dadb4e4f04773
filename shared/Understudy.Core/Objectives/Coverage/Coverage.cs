using System.Runtime.CompilerServices;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>
/// f(S) = the number of distinct labels or words of the picks; in a graph, of the picks and their neighbours; in a
/// table of 0s and 1s, of the columns in which a pick has no 0.
/// </summary>
internal sealed class Coverage(Term term) : IObjective
{
    public static ObjectiveType Type { get; } =
        new("coverage", term => new Coverage(term))
        {
            Options = [CommonOptions.Column, CommonOptions.Separator, CommonOptions.Columns],
            ReadsGraphs = true,
            Inputs = spec =>
                [
                    spec.Columns.Count > 0 ? new(InputKind.Marks, spec.Columns) { IsList = true }
                    : spec.Column is null ? InputSlot.Links
                    : new(InputKind.Labels, [spec.Column], spec.Separator),
                ],
            Fault = spec =>
                spec is { Columns.Count: > 0 } and not { Column: null, Separator: null }
                    ? "takes either 'columns' of 0s and 1s, or the 'column' of labels with its separator"
                    : null,
        };

    public Oracle Over(RowBlock rows, bool warm = false)
    {
        var sets = rows.Sets(term.Slot);
        if (term.Spec is { Column: null, Columns.Count: 0 })
        {
            var withSelf = new Ragged<ulong>.Builder();
            for (var row = 0; row < rows.Count; row++)
            {
                withSelf.Add([rows.Keys[row], .. sets[row]]);
            }

            sets = new(withSelf.Build());
        }

        var numbers = new Dictionary<ulong, int>();
        var covers = sets.Numbered(numbers);
        return new CoverageOracle(covers, [.. numbers.Keys]);
    }
}

/// <param name="tokens">Of the things, by their numbers.</param>
internal sealed class CoverageOracle(Ragged<int> covers, ulong[] tokens) : ServiceOracle
{
    /// <summary>What each row covers, numbered below <see cref="Things"/>.</summary>
    public Ragged<int> Covers => covers;

    public int Things => tokens.Length;

    public override bool IsIntegral => true;

    public override long Cost => 20 + (2L * covers.Values.Length / Math.Max(1, covers.Count));

    public override MultilinearExtension Extend(int[] rows, Func<Oracle, MultilinearExtension> sampled) =>
        new CoverageExtension(this, rows);

    public override GainState Start() => new State(covers, new ulong[(Things + 63) / 64]);

    public override SwapState Swaps(int[] picks) =>
        new CoverageSwaps(this, picks, covers.Values.Length / Math.Max(1, covers.Count));

    public override ServiceGraph Graph(int[] rows, int[] picks) => new CoverageGraph(covers, Things);

    public override Multipliers MultipliersAt(float[] levels)
    {
        int[] priced = [.. Enumerable.Range(0, Things).Where(thing => levels[thing] > 0)];
        return new(
            Array.ConvertAll(priced, thing => tokens[thing]),
            Array.ConvertAll(priced, thing => (double)levels[thing])
        );
    }

    public override GainState AtMultipliers(Multipliers[] multipliers) =>
        new Priced(covers, multipliers[0].Of(tokens), multipliers[0].Values.Sum() + multipliers[0].Rest);

    public override Multipliers[] Trim(Multipliers[] multipliers)
    {
        var held = MultipliersAt(Array.ConvertAll(multipliers[0].Of(tokens), multiplier => (float)multiplier));
        return
        [
            new(
                held.Clients,
                held.Values,
                multipliers[0].Rest + Math.Max(0, multipliers[0].Values.Sum() - held.Values.Sum())
            ),
        ];
    }

    private sealed class Priced : GainState
    {
        private readonly Ragged<int> covers;
        private readonly double[] multipliers;

        public Priced(Ragged<int> covers, double[] multipliers, double total)
        {
            this.covers = covers;
            this.multipliers = multipliers;
            Value = total;
        }

        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] = 0;
                foreach (var thing in covers[rows[i]])
                {
                    gains[i] += Math.Max(0, 1 - multipliers[thing]);
                }
            }
        }

        public override void Add(int row) => throw new InvalidOperationException("Prices are no set.");

        public override GainState Clone() => this;
    }

    private sealed class State(Ragged<int> covers, ulong[] covered) : GainState
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                ulong fresh = 0;
                foreach (var thing in covers[rows[i]])
                {
                    fresh += (~covered[thing >> 6] >> thing) & 1;
                }

                gains[i] = (long)fresh;
            }
        }

        public override void Add(int row)
        {
            Value += Gain(row);
            foreach (var thing in covers[row])
            {
                covered[thing >> 6] |= 1UL << thing;
            }
        }

        public override GainState Clone() => new State(covers, [.. covered]) { Value = Value };
    }
}

/// <summary>Coverage. A row gains each of its things with the chance that no row of R covers it.</summary>
internal sealed class CoverageExtension(CoverageOracle oracle, int[] rows) : MultilinearExtension
{
    public override double[] Gains(double[] chances)
    {
        var uncovered = new double[oracle.Things];
        var gains = new double[rows.Length];
        Array.Fill(uncovered, 1);
        for (var place = 0; place < rows.Length; place++)
        {
            foreach (var thing in chances[place] > 0 ? oracle.Covers[rows[place]] : [])
            {
                uncovered[thing] *= 1 - chances[place];
            }
        }

        for (var place = 0; place < rows.Length; place++)
        {
            foreach (var thing in oracle.Covers[rows[place]])
            {
                gains[place] += uncovered[thing];
            }
        }

        return gains;
    }
}
