namespace Understudy.Storage;

/// <summary>The limits that the service adds to those of the engine and the readers.</summary>
internal static class ServiceLimits
{
    public const int IdsInRequest = 50_000;
    public const int JsonBodyBytes = 16 << 20;
    public const int RecipeBytes = 1 << 20;
    public const long HttpUploadBytes = 2L << 30;
    public const int PartBytes = 16 << 20;
    public const int Parts = 50_000;
    public const long UploadBytes = 16L << 30;
    public const int Files = 10_000;

    /// <summary>
    /// A reserve has this many rows, or what fits in so many bytes, unless the recipe says otherwise.
    /// </summary>
    public const int ReserveRows = 65_536;
    public const long ReserveBytes = 64 << 20;

    /// <summary>The limits of a selection from rows that come with the request.</summary>
    public const int RankingBytes = 32 << 20;
    public const int RankingRows = 10_000;
    public const int RankingPicks = 500;
    public const int RankingSeconds = 20;
    public const int DataSetNameLength = 63;
    public const int FileNameLength = 200;
}
