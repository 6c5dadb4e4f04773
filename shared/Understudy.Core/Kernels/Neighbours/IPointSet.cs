namespace Understudy.Kernels;

/// <summary>Numbered points in single precision. Safe to share between threads.</summary>
internal interface IPointSet
{
    int Dimensions { get; }

    /// <summary>Writes the points one after the other.</summary>
    void Read(ReadOnlySpan<int> points, Span<float> into);
}
