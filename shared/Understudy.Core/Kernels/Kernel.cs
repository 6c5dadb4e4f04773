using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Understudy.Primitives;

namespace Understudy.Kernels;

/// <summary>Writes a row's values to <paramref name="values"/> and returns its offset.</summary>
internal delegate double RowPacker(int row, Span<double> values);

/// <summary>Changes a row's similarities to the reference rows from <paramref name="first"/> on.</summary>
internal delegate void Finisher(Span<float> similarities, int first);

/// <summary>
/// Similarities of any rows to fixed reference rows, computed on the fly, cache-blocked and threaded.
/// </summary>
internal sealed unsafe class Kernel : IPointSet
{
    /// <summary>The most reference rows summed in single precision; these partial sums are added in double.</summary>
    public const int LongestChunk = 512;

    private const int BlockRows = 32 * Tiles.Height;
    private const int ChunkBytes = 384 << 10;
    private const long WorthThreads = 1 << 22;

    private readonly Form form;
    private readonly Tiles tiles;
    private readonly AlignedFloats panels;
    private readonly int dimensions;
    private readonly int chunk;

    public Kernel(Form form, int count, int dimensions, RowPacker reference, Tiles? tiles = null)
    {
        this.form = form;
        this.dimensions = dimensions;
        this.tiles = tiles ?? Tiles.Widest;
        Count = count;
        Padded = PaddedCount(count, dimensions);
        chunk = Math.Clamp((ChunkBytes / sizeof(float) / dimensions) & -Tiles.Panel, Tiles.Panel, LongestChunk);
        panels = new(Padded * dimensions);
        var values = new double[dimensions];
        for (var row = 0; row < count; row++)
        {
            reference(row, values);
            var lane = panels.Span[(((row & -Tiles.Panel) * dimensions) + (row % Tiles.Panel))..];
            for (var i = 0; i < dimensions; i++)
            {
                lane[i * Tiles.Panel] = (float)values[i];
            }
        }
    }

    /// <summary>Reference rows.</summary>
    public int Count { get; }

    /// <summary><see cref="Count"/>, rounded up to whole panels. Similarities to the padding are 0 or less.</summary>
    public int Padded { get; }

    public int Dimensions => dimensions;

    /// <summary>Roughly the cycles that one row takes.</summary>
    public long Cost => (long)Padded * (form == Form.Distance ? (2 * dimensions) + 8 : dimensions + 5) / 32;

    private int TileLength => (dimensions + 1) * Tiles.Height;

    private int Chunks => (Padded + chunk - 1) / chunk;

    /// <summary>For each of <paramref name="bests"/> and each row, Σᵣ max(0, sim(r, row) − best[r]).</summary>
    public double[][] Excess(RowPacker pack, int[] rows, float[][] bests, Finisher? finish = null)
    {
        var work = new ExcessWork(bests, bests.Length > 2 ? Lowest(bests[1..]) : null, finish);
        var sums = Array.ConvertAll(bests, _ => new double[rows.Length]);
        var blockRows = Math.Clamp((1 << 20) / TileLength, 1, BlockRows / Tiles.Height) * Tiles.Height;
        var blocks = (rows.Length + blockRows - 1) / blockRows;

        // Many rows are shared out by block; a few rows, by part of the reference.
        var byBlock = blocks >= 2 * Environment.ProcessorCount;
        For(blocks, byBlock && (long)rows.Length * Padded * dimensions >= WorthThreads, block =>
        {
            var first = block * blockRows;
            var count = Math.Min(blockRows, rows.Length - first);
            var packed = Pack(pack, rows.AsSpan(first, count));
            var partial = ArrayPool<float>.Shared.Rent(Chunks * count * bests.Length);
            For(Chunks, !byBlock && (long)count * Padded * dimensions >= WorthThreads, part =>
                ExcessOfChunk(packed, count, part, work, partial)
            );
            AddUp(partial, sums, first, count);
            ArrayPool<float>.Shared.Return(partial);
            ArrayPool<float>.Shared.Return(packed);
        });
        return sums;
    }

    /// <summary>The reference rows, as they were packed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<int> points, Span<float> into)
    {
        var at = 0;
        foreach (var row in points)
        {
            var lane = panels.Span[(((row & -Tiles.Panel) * dimensions) + (row % Tiles.Panel))..];
            for (var i = 0; i < dimensions; i++)
            {
                into[at++] = lane[i * Tiles.Panel];
            }
        }
    }

    /// <summary>
    /// Hands each row's <see cref="Padded"/> similarities to <paramref name="take"/>, with its place among the rows.
    /// </summary>
    public void Similarities(
        RowPacker pack,
        ReadOnlySpan<int> rows,
        ReadOnlySpanAction<float, int> take,
        Finisher? finish = null
    )
    {
        var found = ArrayPool<float>.Shared.Rent(Tiles.Height * Padded);
        for (var first = 0; first < rows.Length; first += Tiles.Height)
        {
            var count = Math.Min(Tiles.Height, rows.Length - first);
            var packed = Pack(pack, rows.Slice(first, count));
            fixed (
                float* tile = packed,
                    reference = panels.Span,
                    into = found
            )
            {
                tiles.Similarities(form, tile, reference, dimensions, Padded, into, Padded);
            }

            ArrayPool<float>.Shared.Return(packed);
            for (var i = 0; i < count; i++)
            {
                finish?.Invoke(found.AsSpan(i * Padded, Padded), 0);
                take(found.AsSpan(i * Padded, Padded), first + i);
            }
        }

        ArrayPool<float>.Shared.Return(found);
    }

    /// <summary>The same for the strips that pass the floors, which are found while in the nearest cache.</summary>
    [SkipLocalsInit]
    public void Above(
        RowPacker pack,
        ReadOnlySpan<int> rows,
        float[] floors,
        Action<StripBuffer, int> take,
        Finisher? finish
    )
    {
        var scratch = stackalloc float[(Tiles.Height * LongestChunk) + 16];
        var found = (float*)(((nint)scratch + 63) & ~63);
        StripBuffer[] buffers =
        [
            .. Enumerable.Range(0, Math.Min(Tiles.Height, rows.Length)).Select(_ => new StripBuffer(floors)),
        ];
        for (var first = 0; first < rows.Length; first += Tiles.Height)
        {
            var ofTile = buffers.AsSpan(0, Math.Min(Tiles.Height, rows.Length - first));
            var packed = Pack(pack, rows.Slice(first, ofTile.Length));
            AddStrips(packed, ofTile, found, finish);
            ArrayPool<float>.Shared.Return(packed);
            for (var i = 0; i < ofTile.Length; i++)
            {
                take(ofTile[i], first + i);
                ofTile[i].Clear();
            }
        }

        Array.ForEach(buffers, buffer => buffer.Dispose());
    }

    /// <summary>Reference rows, rounded up to whole panels, and refused if they are too many.</summary>
    public static int PaddedCount(int count, int dimensions) =>
        ((count + Tiles.Panel - 1) & -Tiles.Panel) is var padded && (long)padded * dimensions <= Limits.KernelNumbers
            ? padded
            : throw new InvalidInputException(
                $"{count:N0} reference rows of {dimensions:N0} numbers are too many. Lower \"reference\"."
            );

    public static float[] Lowest(float[][] bests)
    {
        float[] lowest = [.. bests[0]];
        foreach (var best in bests)
        {
            TensorPrimitives.Min(lowest, best, lowest);
        }

        return lowest;
    }

    private static void For(int count, bool threaded, Action<int> body) => Threads.For(count, body, threaded ? 0 : 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStrips(float[] packed, Span<StripBuffer> ofTile, float* found, Finisher? finish)
    {
        fixed (
            float* tile = packed,
                reference = panels.Span
        )
        {
            for (var start = 0; start < Padded; start += chunk)
            {
                var length = Math.Min(chunk, Padded - start);
                tiles.Similarities(
                    form,
                    tile,
                    reference + ((long)start * dimensions),
                    dimensions,
                    length,
                    found,
                    length
                );
                for (var i = 0; i < ofTile.Length; i++)
                {
                    var similarities = new Span<float>(found + (i * length), length);
                    finish?.Invoke(similarities, start);
                    ofTile[i].Add(similarities, start);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUp(float[] partial, double[][] sums, int first, int count)
    {
        for (int part = 0, at = 0; part < Chunks; part++)
        {
            foreach (var sum in sums)
            {
                for (var i = 0; i < count; i++)
                {
                    sum[first + i] += partial[at++];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Pack(RowPacker pack, ReadOnlySpan<int> rows)
    {
        var tileCount = (rows.Length + Tiles.Height - 1) / Tiles.Height;
        var packed = ArrayPool<float>.Shared.Rent(tileCount * TileLength);
        packed.AsSpan((tileCount - 1) * TileLength, TileLength).Clear();
        var values = ArrayPool<double>.Shared.Rent(dimensions);
        for (var i = 0; i < rows.Length; i++)
        {
            var lane = packed.AsSpan((i / Tiles.Height * TileLength) + (i % Tiles.Height));
            lane[0] = (float)pack(rows[i], values.AsSpan(0, dimensions));
            for (var j = 0; j < dimensions; j++)
            {
                lane[(j + 1) * Tiles.Height] = (float)values[j];
            }
        }

        ArrayPool<double>.Shared.Return(values);
        return packed;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ExcessOfChunk(float[] packed, int count, int part, ExcessWork work, float[] partial)
    {
        var bests = work.Bests;
        var start = part * chunk;
        var length = Math.Min(chunk, Padded - (part * chunk));
        var scratch = stackalloc float[(Tiles.Height * LongestChunk) + 16];
        var found = (float*)(((nint)scratch + 63) & ~63);
        fixed (
            float* tile = packed,
                reference = panels.Span,
                lowest = work.Lowest
        )
        {
            for (var first = 0; first < count; first += Tiles.Height)
            {
                var rows = tile + (first * (dimensions + 1));
                tiles.Similarities(
                    form,
                    rows,
                    reference + ((long)start * dimensions),
                    dimensions,
                    length,
                    found,
                    length
                );
                for (var i = first; i < Math.Min(first + Tiles.Height, count); i++)
                {
                    var similarities = found + ((i - first) * length);
                    work.Finish?.Invoke(new(similarities, length), start);
                    var serves = lowest is null || tiles.Excess(similarities, lowest + start, length) > 0;

                    for (var set = 0; set < bests.Length; set++)
                    {
                        fixed (float* best = bests[set])
                        {
                            partial[(((part * bests.Length) + set) * count) + i] =
                                serves || set == 0 ? tiles.Excess(similarities, best + start, length) : 0;
                        }
                    }
                }
            }
        }
    }

    /// <param name="Lowest">
    /// The least of all bests but the first, which may be the empty set's. A row that does not pass it gains nothing
    /// over any of them.
    /// </param>
    private readonly record struct ExcessWork(float[][] Bests, float[]? Lowest, Finisher? Finish);
}
