using Understudy.Constraints;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Core.Tests.Constraints;

/// <summary>A random constraint on some rows, with its definition written out as a slow test of independence.</summary>
internal sealed record RandomConstraint(ConstraintSpec Spec, Column[] Inputs, Func<IReadOnlyList<int>, bool> Definition)
{
    public static string[] Kinds { get; } = ["size", "quotas", "slots", "forest"];

    public static RandomConstraint Of(string kind, int rows, int size, Random random)
    {
        var made = kind switch
        {
            "size" => new(new(), [], _ => true),
            "quotas" => Quotas(rows, random),
            "slots" => Slots(rows, random),
            _ => Forest(rows, random),
        };
        return made with
        {
            Spec = made.Spec with { Size = size },
            Definition = set => set.Count <= size && made.Definition(set),
        };
    }

    public static Column Groups(IEnumerable<int> groups) => Labels(groups.Select(group => new[] { group }));

    public static Column Labels(IEnumerable<int[]> rows) =>
        SetColumn.Of(rows.Select(row => row.Select(label => Hashing.Label($"g{label}"))));

    public static RowBlock Block(int rows, params Column[] inputs) =>
        new(Texts.Of(Enumerable.Range(0, rows).Select(row => $"{row}")), inputs, []);

    public Matroid Over(int rows) => ((IMatroid)ConstraintTypes.Create(Spec, 0)).Over(Block(rows, Inputs));

    /// <summary>Cities in states, in either order. City 0 is barred, and state 1 has a quota of its own.</summary>
    private static RandomConstraint Quotas(int rows, Random random)
    {
        int[] city = [.. Enumerable.Range(0, rows).Select(_ => random.Next(7))];
        var (perCity, perState, inStateOne) = (random.Next(1, 3), random.Next(1, 4), random.Next(1, 4));
        (QuotaSpec Spec, Column Input)[] quotas =
        [
            (new("city", perCity, new Dictionary<string, int> { [" G0"] = 0 }), Groups(city)),
            (
                new("state", perState, new Dictionary<string, int> { ["g1"] = inStateOne }),
                Groups(city.Select(one => one / 3))
            ),
        ];
        random.Shuffle(quotas);
        return new(
            new() { Quotas = [.. quotas.Select(quota => quota.Spec)] },
            [.. quotas.Select(quota => quota.Input)],
            set =>
                set.CountBy(row => city[row]).All(group => group.Value <= (group.Key == 0 ? 0 : perCity))
                && set.CountBy(row => city[row] / 3)
                    .All(group => group.Value <= (group.Key == 1 ? inStateOne : perState))
        );
    }

    /// <summary>Hall's condition: no set of labels is all that more rows have than it has slots.</summary>
    private static RandomConstraint Slots(int rows, Random random)
    {
        const int Kinds = 4;
        var each = random.Next(1, 3);
        int[][] labels =
        [
            .. Enumerable
                .Range(0, rows)
                .Select(_ => Enumerable.Range(0, Kinds).Where(_ => random.Next(5) < 2).ToArray()),
        ];
        var masks = Array.ConvertAll(labels, row => row.Sum(label => 1 << label));
        return new(new() { Slots = new("labels", "|", each) }, [Labels(labels)], set =>
            Enumerable
                .Range(0, 1 << Kinds)
                .All(some => set.Count(row => (masks[row] & ~some) == 0) <= each * int.PopCount(some))
        );
    }

    private static RandomConstraint Forest(int rows, Random random)
    {
        const int Nodes = 7;
        (int From, int To)[] links =
        [
            .. Enumerable.Range(0, rows).Select(_ => (random.Next(Nodes), random.Next(Nodes))),
        ];
        Column[] ends = [Groups(links.Select(link => link.From)), Groups(links.Select(link => link.To))];
        return new(new() { Forest = new("from", "to") }, ends, set =>
        {
            int[] tree = [.. Enumerable.Range(0, Nodes)];
            foreach (var row in set)
            {
                tree.AsSpan().Replace(tree[links[row].From], tree[links[row].To]);
            }

            return tree.Distinct().Count() == Nodes - set.Count;
        });
    }
}
