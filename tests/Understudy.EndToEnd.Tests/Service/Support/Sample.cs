using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Understudy.Primitives;

namespace Understudy.EndToEnd.Tests.Service;

/// <summary>
/// A row whose id, note and vector each occur only under its seed, so that any of them can serve as a marker. A test
/// that scans the shared host for one needs a seed that no other test has.
/// </summary>
internal sealed record Row(string Id, string Note, string Group, double[] Vector)
{
    public string VectorText =>
        string.Join(',', Vector.Select(value => value.ToString("0.000000", CultureInfo.InvariantCulture)));

    public override string ToString() => $"{Id},{Note},{Group},{VectorText}";
}

/// <summary>Seeded rows in eight groups, and a recipe for them.</summary>
internal static class Sample
{
    public const int Size = 6;
    public const string Header = "id,note,group,x,y,z";

    public static Row[] Rows(int count, int seed = 1)
    {
        var random = new SeededRandom(seed, "sample");
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(row => new Row(
                    $"id{random.NextBits():x16}",
                    $"note{random.NextBits():x16}",
                    $"g{row % 8}",
                    [
                        .. Enumerable
                            .Range(0, 3)
                            .Select(axis => Math.Round((((row >> axis) & 1) * 4) + (3 * random.NextDouble()), 6)),
                    ]
                )),
        ];
    }

    public static byte[] Csv(IEnumerable<object> lines) =>
        Encoding.UTF8.GetBytes(string.Join('\n', lines.Prepend(Header)) + "\n");

    /// <summary>The usual recipe, with the top-level keys of <paramref name="changes"/> in place of its own.</summary>
    public static string Recipe(string changes = "{}")
    {
        var recipe = JsonNode.Parse(
            $$"""
            {
              "input": { "id": "id" },
              "objective": { "type": "facility-location", "columns": ["x", "y", "z"], "metric": "euclidean" },
              "constraint": { "size": {{Size}}, "quotas": [{ "column": "group", "each": 1 }] },
              "deletions": 10, "reference": 128, "seed": 7
            }
            """
        )!;
        foreach (var (key, value) in JsonNode.Parse(changes)!.AsObject())
        {
            recipe[key] = value?.DeepClone();
        }

        return recipe.ToJsonString();
    }
}
