using System.Runtime.Intrinsics;

namespace Understudy.Kernels;

/// <summary>How a tile turns a packed row s and a reference row r into a similarity.</summary>
internal enum Form
{
    /// <summary>offset(s) + r·s.</summary>
    Dot,

    /// <summary>(r·s)².</summary>
    DotSquared,

    /// <summary>
    /// b(r) − ‖r−s‖, from differences: a root would magnify what a dot product cancels.
    /// </summary>
    Distance,

    /// <summary>r·s ÷ (|r| + |s| − r·s) for sets of bits, with offset(s) = |s|.</summary>
    Tanimoto,
}

/// <summary>
/// The innermost loops. Each lane does the same operations in the same order, so a result never depends on its
/// neighbours.
/// </summary>
internal abstract unsafe class Tiles
{
    /// <summary>Rows in a tile.</summary>
    public const int Height = 6;

    /// <summary>Reference rows in a panel, which holds them transposed: dimension after dimension.</summary>
    public const int Panel = 64;

    public static Tiles Widest { get; } =
        Of(
            Vector512.IsHardwareAccelerated ? 512
            : Vector256.IsHardwareAccelerated ? 256
            : 128
        );

    public static Tiles Of(int bits) =>
        bits switch
        {
            512 => new VectorTiles<Lanes512, Vector512<float>>(),
            256 => new VectorTiles<Lanes256, Vector256<float>>(),
            _ => new VectorTiles<Lanes128, Vector128<float>>(),
        };

    /// <summary>
    /// Writes the similarities of a tile to <paramref name="count"/> reference rows, a row of them every
    /// <paramref name="stride"/>.
    /// </summary>
    /// <param name="form">The similarity.</param>
    /// <param name="tile">The six rows' offsets, then their six values for each dimension.</param>
    /// <param name="panels">
    /// The first panel. Its last dimension holds b(r) for a distance, and |r| for Tanimoto.
    /// </param>
    /// <param name="dimensions">Of the panels.</param>
    /// <param name="count">A multiple of <see cref="Panel"/>.</param>
    /// <param name="into">The first row's results.</param>
    /// <param name="stride">In floats.</param>
    public abstract void Similarities(
        Form form,
        float* tile,
        float* panels,
        int dimensions,
        int count,
        float* into,
        int stride
    );

    /// <summary>Σ max(0, similarity − best), over a multiple of <see cref="Panel"/>.</summary>
    public abstract float Excess(float* similarities, float* best, int count);

    /// <summary>
    /// The same to the last bit, over at most eight panels. It passes over those whose bit is set in
    /// <paramref name="spent"/>, and sets the bit of each that adds nothing.
    /// </summary>
    public abstract float Excess(float* similarities, float* best, int count, ref byte spent);
}
