namespace Understudy.Recipes;

/// <summary>How two rows of numbers are compared.</summary>
internal enum Metric
{
    Euclidean,
    Cosine,
    CosineSquared,
    Geo,
    Distance,
    Precomputed,
    Tanimoto,
}
