namespace Understudy.Core.Tests.Library;

/// <summary>Items in seven groups, with what each is worth to some targets.</summary>
internal static class Catalogue
{
    public const int Count = 120;

    /// <summary>Small whole numbers, so that every way of adding them up gives the same gains.</summary>
    public static readonly float[][] Similarities = RandomMatrix(Count, 21);

    public static readonly string[] Groups = [.. Enumerable.Range(0, Count).Select(item => $"group {item % 7}")];

    public static TheoryData<Algorithm> Algorithms => [.. Enum.GetValues<Algorithm>()];

    public static Objective Matrix() => Objective.FromSimilarities(Similarities);

    public static double Served(IReadOnlyList<int> set) =>
        Similarities[0].Select((_, target) => set.Max(item => Similarities[item][target])).Sum();

    public static bool OneOfEachGroup(IReadOnlyList<int> set) =>
        set.DistinctBy(item => Groups[item]).Count() == set.Count;

    public static float[][] RandomMatrix(int rows, int width)
    {
        var random = new Random(0);
        return
        [
            .. Enumerable
                .Range(0, rows)
                .Select(_ => Enumerable.Range(0, width).Select(_ => (float)random.Next(1 + random.Next(80))).ToArray()),
        ];
    }
}
