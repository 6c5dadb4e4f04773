namespace Understudy.Recipes;

/// <summary>The names and limits that a recipe is held to.</summary>
internal static class RecipeSchema
{
    public const int LongestText = 4_000_000;
    public const int DeepestNesting = 24;
    public const int MostTerms = 32;
    public const int MostQuotas = 16;

    /// <summary>Each type of objective, with the options that it takes.</summary>
    public static readonly Dictionary<string, string[]> Objectives = new()
    {
        ["facility-location"] = ["columns", "metric", "scale"],
        ["coverage"] = ["column", "separator"],
        ["feature-based"] = ["columns", "curve", "scale"],
        ["log-det"] = ["columns", "metric", "scale", "bandwidth", "alpha"],
        ["graph-cut"] = ["columns", "metric", "scale", "redundancy"],
        ["score"] = ["column"],
        ["mix"] = ["terms"],
    };

    public static readonly string[] Formats = ["csv", "json", "jsonl", "parquet", "npy", "xlsx", "edges"];

    public static Metric[] MetricsOf(string type) =>
        type switch
        {
            "log-det" => [Metric.Euclidean, Metric.Geo],
            "graph-cut" => [Metric.Cosine, Metric.CosineSquared],
            _ => [Metric.Euclidean, Metric.Cosine, Metric.CosineSquared, Metric.Geo],
        };
}
