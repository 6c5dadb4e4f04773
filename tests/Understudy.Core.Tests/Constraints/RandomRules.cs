using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Constraints;

/// <summary>Random quotas and perhaps a budget on some rows, with what they mean written out.</summary>
internal sealed class RandomRules
{
    private readonly List<(string Column, string Group, int[] Rows, int Least, int Most)> limits = [];
    private readonly List<Field> fields = [];
    private readonly RandomConstraint frame;
    private readonly decimal[] costs;
    private readonly decimal total;

    /// <param name="kinds">
    /// Separated by spaces: max, min, named or share for each quota; budget; slots or forest.
    /// </param>
    public RandomRules(string kinds, int rows, int size, Random random)
    {
        var words = kinds.Split(' ');
        frame = RandomConstraint.Of(
            words.Intersect(["slots", "forest"]).SingleOrDefault() ?? "size",
            rows,
            size,
            random
        );
        Spec = frame.Spec;
        Inputs = [.. frame.Inputs];
        foreach (var kind in words.Where(word => word is "max" or "min" or "named" or "share"))
        {
            AddQuota(kind, random.GetItems([0, 0, 1, 1, 2], rows), size, random);
        }

        costs = new decimal[rows];
        if (words.Contains("budget"))
        {
            costs = [.. costs.Select(_ => random.Next(10) / 10m)];
            total = random.Next(2 * size, 5 * size) / 10m;
            Spec = Spec with { Budget = new("cost", (double)total) };
            Inputs.Add(NumberColumn.Of([.. costs.Select(cost => (double)cost)], 1));
        }
    }

    /// <summary>Every choice of up to two kinds of quota and some of three, with and without a budget.</summary>
    public static IEnumerable<string> Combinations
    {
        get
        {
            string[] single = ["max", "min", "named", "share"];
            var pairs = single.SelectMany((one, at) => single.Skip(at).Select(other => $"{one} {other}"));
            string[] quotas = [.. single, .. pairs, "share share share", "max min named"];
            return [.. quotas, .. quotas.Select(some => $"{some} budget"), "budget", "slots budget", "forest budget"];
        }
    }

    public ConstraintSpec Spec { get; private set; }

    public List<Column> Inputs { get; }

    public Field[] Fields => [.. fields];

    public bool IsWithinLimits(IReadOnlyList<int> set) =>
        frame.Definition(set)
        && set.Sum(row => costs[row]) <= total
        && limits.TrueForAll(limit => set.Count(limit.Rows.Contains) <= limit.Most);

    public IEnumerable<(string Column, string? Group, int Minimum, int Picked)> Unmet(IReadOnlyList<int> set) =>
        limits
            .Select(limit => (limit.Column, (string?)limit.Group, limit.Least, Picked: set.Count(limit.Rows.Contains)))
            .Where(limit => limit.Picked < limit.Least);

    public int Shortfall(IReadOnlyList<int> set) => Unmet(set).Sum(unmet => unmet.Minimum - unmet.Picked);

    private void AddQuota(string kind, int[] groups, int size, Random random)
    {
        var column = $"c{Spec.Quotas.Count}";
        var each = kind == "max" || (kind != "share" && random.Next(2) == 0) ? random.Next(2, 4) : int.MaxValue;
        var named = new Dictionary<string, int> { ["g1"] = random.Next(3), ["g2"] = random.Next(1, 3) };
        var quota = new QuotaSpec(column, each, new Dictionary<string, int>())
        {
            Min = kind == "min" ? 1 : null,
            MinOf = kind == "named" ? named : null,
            Proportional = kind == "share",
        };
        Spec = Spec with { Quotas = [.. Spec.Quotas, quota] };
        Inputs.Add(RandomConstraint.Groups(groups));
        fields.Add(new(column, Texts.Of(groups.Select(group => $"g{group}"))));
        for (var group = 0; group < 3; group++)
        {
            int[] members = [.. Enumerable.Range(0, groups.Length).Where(row => groups[row] == group)];
            var share = (decimal)size * members.Length / groups.Length;
            var least = kind switch
            {
                "min" => Math.Min(1, members.Length),
                "named" => named.GetValueOrDefault($"g{group}"),
                "share" => (int)share,
                _ => 0,
            };
            limits.Add((column, $"g{group}", members, least, kind == "share" ? (int)Math.Ceiling(share) : each));
        }
    }
}
