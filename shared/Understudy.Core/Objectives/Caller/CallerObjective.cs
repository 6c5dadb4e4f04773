using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Objectives;

/// <summary>An objective that a caller computes, with its answers checked.</summary>
internal sealed class CallerObjective(
    Func<IIncrementalObjective> start,
    bool monotone,
    ItemIndex index,
    CallerCode code
) : IObjective
{
    private const string Name = "objective";

    /// <summary>Far enough from overflow that gains can be added up and thresholds raised.</summary>
    private const double Largest = 1e100;

    /// <summary>A monotone objective's gain may lie this share of the value below 0, as sums of floats do.</summary>
    private const double Noise = 1e-4;

    public Oracle Over(RowBlock rows, bool warm = false) => new ItemOracle(this, index.Of(rows));

    private IIncrementalObjective Start(List<int> members) =>
        code.Call(
            Name,
            () => members,
            () =>
            {
                var set = start()
                    ?? throw new InvalidOperationException("The function that starts a set returned null.");
                members.ForEach(set.Add);
                return set;
            }
        );

    private void Add(IIncrementalObjective set, List<int> members, int item) =>
        code.Call(
            Name,
            () => [.. members, item],
            () =>
            {
                set.Add(item);
                return set;
            }
        );

    private double Gain(IIncrementalObjective set, List<int> members, double value, int item)
    {
        var gain = code.Call(Name, () => [.. members, item], () => set.Gain(item));
        var problem =
            !(Math.Abs(gain) <= Largest) ? "but it must be a finite number below 1e100"
            : monotone && gain < -Noise * Math.Max(value, 1e-6) ? "but the objective was declared monotone"
            : null;
        if (problem is not null)
        {
            throw CallerCode.Fault(
                Name,
                [.. members, item],
                FormattableString.Invariant($"gave item {item} a gain of {gain}, {problem}.")
            );
        }

        return monotone ? Math.Max(0, gain) : gain;
    }

    private sealed class ItemOracle(CallerObjective objective, int[] items) : Oracle
    {
        /// <summary>A guess, on the slow side.</summary>
        public override long Cost => 10_000;

        public override GainState Start() => new State(objective, items, []);
    }

    private sealed class State(CallerObjective objective, int[] items, List<int> members) : GainState
    {
        /// <summary>A clone is built again from its members, and only if it is used.</summary>
        private IIncrementalObjective Set => field ??= objective.Start(members);

        public override void Gains(ReadOnlySpan<int> rows, Span<double> gains)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                gains[i] = members.Contains(items[rows[i]]) ? 0 : objective.Gain(Set, members, Value, items[rows[i]]);
            }
        }

        public override void Add(int row)
        {
            Value += Gain(row);
            objective.Add(Set, members, items[row]);
            members.Add(items[row]);
        }

        public override GainState Clone() => new State(objective, items, [.. members]) { Value = Value };
    }
}
