using System.Buffers;

namespace Understudy.Primitives;

/// <summary>Scratch memory from the shared pool, with whatever was left in it.</summary>
internal readonly struct Rented<T>(int length) : IDisposable
{
    private readonly T[] array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(array);
}
