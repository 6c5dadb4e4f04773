using Understudy.Constraints;
using Understudy.Primitives;
using static Understudy.Constraints.Penalties;

namespace Understudy.Solvers;

/// <summary>
/// Moves a set until it meets the minimums, giving up as little value as it can.
/// <code>
/// until no rule is broken:
///     take a broken rule at random, and make the best addition, drop or swap that helps it
///     if that did not lower the penalty, make the broken rules weigh more, and value less
/// </code>
/// It returns the set of least shortfall among those that broke no maximum and not the budget. Where the rules are one
/// column's, with or without a budget, no set has less.
/// </summary>
internal sealed class MinimumSearch
{
    /// <summary>The moves that it may price without coming any nearer: about a twentieth of a second's worth.</summary>
    private const long Patience = 4_000_000;

    /// <summary>Among few rows it gives up sooner: by then it has tried each of them this often.</summary>
    private const int StepsPerRow = 40;

    /// <summary>
    /// A step looks at the best cells, for value, and at random others, so that it misses none for long.
    /// </summary>
    private const int BestCells = 32;
    private const int RandomCells = 96;

    /// <summary>
    /// What is left of the weight of value after a step that was stuck. In 30 of them it hardly counts.
    /// </summary>
    private const double Fading = 0.9;

    /// <summary>A row that moved stays for up to this many steps, or the next step would often undo the last.</summary>
    private const int LongestStay = 4;

    /// <summary>In place of a broken rule: the set has fewer picks than the size.</summary>
    private const int Vacancy = -1;

    private readonly Instance instance;
    private readonly RuleTable rules;
    private readonly SeededRandom random;
    private readonly List<int> picks;
    private readonly HashSet<int> members;
    private readonly Penalties penalties;
    private readonly Dictionary<int, double> worth = [];
    private readonly Dictionary<int, int> staysUntil = [];
    private readonly Cell[] cells;
    private readonly Dictionary<int, Cell[]> cellsOfGroup = [];
    private double valueWeight;
    private bool fillsSize;
    private int step;
    private long priced;

    private MinimumSearch(Instance instance, RuleTable rules, int[] start)
    {
        this.instance = instance;
        this.rules = rules;
        random = new(instance.Seed, "minimums");
        picks = [.. start];
        members = [.. start];
        penalties = new(rules, start, weight: 1);

        Array.ForEach(instance.Kept, row => staysUntil[row] = int.MaxValue);

        var state = instance.Objective.Start();
        foreach (var row in start)
        {
            worth[row] = state.Gain(row);
            state.Add(row);
        }

        var none = new Penalties(rules, [], weight: 1);
        var others = Array.FindAll(instance.Rows, row => !members.Contains(row) && none.Permits(row, Nobody));
        foreach (var (row, gain) in others.Zip(state.Gains(others)))
        {
            worth[row] = gain;
        }

        var usual =
            start.Length > 0 ? Math.Abs(state.Value) / start.Length : worth.Values.Select(Math.Abs).Append(0).Max();
        valueWeight = usual > 0 ? 1 / usual : 0;
        cells =
        [
            .. start
                .Concat(others)
                .OrderByDescending(row => worth[row])
                .GroupBy(instance.Constraint.Kind)
                .Select(rows => new Cell([.. rows], rules.Costs is null ? [] : [.. rows.OrderBy(rules.CostOf)])),
        ];
    }

    /// <param name="instance">Its constraint has <see cref="Feasibility.Rules"/>.</param>
    /// <param name="start">An allowed set.</param>
    public static int[] Run(Instance instance, int[] start)
    {
        var rules = instance.Constraint.Rules!;
        if (
            instance.Distance(start) is (0, var vacancies)
            && (vacancies == 0 || rules.Columns == 1 || start.Length == instance.Rows.Length)
        )
        {
            return start;
        }

        var cheapest = new Lazy<int[]>(() => Cheapest(instance, rules));
        var lowest = rules.Columns == 1 ? rules.Shortfall(cheapest.Value) : 0;
        var found = new MinimumSearch(instance, rules, start).Search(lowest);
        if (rules.Shortfall(found) == lowest)
        {
            return found;
        }

        var afresh = new MinimumSearch(instance, rules, cheapest.Value).Search(lowest);
        return rules.Shortfall(afresh) < rules.Shortfall(found) ? afresh : found;
    }

    /// <summary>The cheapest rows that count toward a minimum. On one column they fill as many places as any.</summary>
    private static int[] Cheapest(Instance instance, RuleTable rules)
    {
        var set = instance.Constraint.Start(instance.Kept);
        var penalties = new Penalties(rules, instance.Kept, weight: 1);
        foreach (var row in instance.Rows.Except(instance.Kept).OrderBy(rules.CostOf))
        {
            if (penalties.Change(row, Nobody) < 0 && set.CanAdd(row))
            {
                set.Add(row);
                penalties.Move(row, Nobody);
            }
        }

        return [.. set.Rows];
    }

    private int[] Search(int lowest)
    {
        // Without other columns in the way, greedy fills the size.
        (int, int) Distance() =>
            (penalties.Shortfall - lowest, rules.Columns > 1 ? instance.Vacancies(picks.Count) : 0);

        int[] best = [.. picks];
        var nearest = Distance();
        var lastProgress = (Step: 0, Priced: 0L);
        while (
            nearest != default
            && priced - lastProgress.Priced < Patience
            && step - lastProgress.Step < (long)StepsPerRow * worth.Count
        )
        {
            instance.Cancellation.ThrowIfCancellationRequested();
            step++;
            fillsSize = nearest is (0, _);
            Mend(penalties.Broken.Count == 0 ? Vacancy : penalties.Broken[random.Next(penalties.Broken.Count)]);
            if (penalties.IsWithinLimits && Distance().CompareTo(nearest) < 0)
            {
                best = [.. picks];
                nearest = Distance();
                lastProgress = (step, priced);
            }
        }

        return best;
    }

    private void Mend(int rule)
    {
        var (row, pick) = BestMove(rule);
        if (penalties.Change(row, pick) >= 0)
        {
            // Where not all can be met, it is a minimum that must give way.
            penalties.Raise(broken => penalties.IsShort(broken) ? 1 : 2);
            valueWeight *= Fading;
        }

        penalties.Move(row, pick);
        if (pick != Nobody)
        {
            picks.Remove(pick);
            members.Remove(pick);
            staysUntil[pick] = step + 1 + random.Next(LongestStay);
        }

        if (row != Nobody)
        {
            picks.Add(row);
            members.Add(row);
            staysUntil[row] = step + random.Next(LongestStay);
        }
    }

    /// <summary>A group that is short takes a row. One that is over, or the budget, gives up a pick.</summary>
    private (int Row, int Pick) BestMove(int rule)
    {
        var isShort = rule == Vacancy || penalties.IsShort(rule);
        bool Helps(int pick) =>
            rule == penalties.BudgetRule || (rule != Vacancy && rules.GroupsOf(pick).Contains(rule) != isShort);

        var entering = Offers(isShort && rule != Vacancy ? CellsOf(rule) : cells);
        var leaving = picks.FindAll(pick => MayMove(pick) && Helps(pick));
        if (!isShort && !fillsSize)
        {
            entering.Add(Nobody);
        }
        else if (isShort && picks.Count < rules.MostPicks)
        {
            leaving.Add(Nobody);
        }

        var losses = leaving.ConvertAll(Value);
        var best = (Row: Nobody, Pick: Nobody);
        var highest = double.MinValue;
        foreach (var row in entering)
        {
            var gain = Value(row);
            for (var i = 0; i < leaving.Count; i++)
            {
                var score = gain - losses[i] - penalties.Change(row, leaving[i]);
                if (score > highest)
                {
                    highest = score;
                    best = (row, leaving[i]);
                }
            }
        }

        priced += ((entering.Count + 1L) * (leaving.Count + 1)) + picks.Count;
        return best;
    }

    /// <summary>Of some of the cells, the best row that is free, and the cheapest.</summary>
    private List<int> Offers(Cell[] among)
    {
        var offers = new List<int>();
        var takesAll = among.Length <= BestCells + RandomCells;
        for (var i = 0; i < Math.Min(among.Length, BestCells + RandomCells); i++)
        {
            var cell = among[takesAll || i < BestCells ? i : random.Next(among.Length)];
            offers.AddRange(cell.ByWorth.Where(IsFree).Take(1));
            offers.AddRange(cell.ByCost.Where(IsFree).Take(1));
        }

        return offers;
    }

    private Cell[] CellsOf(int group) =>
        cellsOfGroup.TryGetValue(group, out var known)
            ? known
            : cellsOfGroup[group] = Array.FindAll(cells, cell => rules.GroupsOf(cell.ByWorth[0]).Contains(group));

    private double Value(int row) => row == Nobody ? 0 : valueWeight * worth[row];

    private bool IsFree(int row) => !members.Contains(row) && MayMove(row);

    private bool MayMove(int row) => staysUntil.GetValueOrDefault(row) < step;

    /// <summary>The rows that have the same groups.</summary>
    private sealed record Cell(int[] ByWorth, int[] ByCost);
}
