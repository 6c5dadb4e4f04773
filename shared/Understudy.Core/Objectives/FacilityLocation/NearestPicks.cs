using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>For each client, the pick that serves it best, and its two best similarities.</summary>
internal sealed class NearestPicks
{
    /// <summary>Without any pick.</summary>
    /// <param name="floors">What each client then has.</param>
    public NearestPicks(float[] floors, int slots)
    {
        Best = [.. floors];
        Second = [.. floors];
        Slots = new int[floors.Length];
        Array.Fill(Slots, slots);
    }

    /// <param name="picks">By slot; negative where a slot is empty.</param>
    public NearestPicks(SimilarityRows source, int[] picks, float[] floors)
        : this(floors, picks.Length)
    {
        int[] filled = [.. Enumerable.Range(0, picks.Length).Where(slot => picks[slot] >= 0)];
        source.Read(Array.ConvertAll(filled, slot => picks[slot]), (similarities, place) =>
            Offer(similarities, filled[place])
        );
    }

    public float[] Best { get; }

    public float[] Second { get; }

    /// <summary>Of equally good picks the first; the number of slots where none serves the client.</summary>
    public int[] Slots { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(ReadOnlySpan<float> similarities, int slot)
    {
        var count = similarities.Length / Strips.Width;
        var offers = MemoryMarshal.Cast<float, Vector512<float>>(similarities)[..count];
        var best = MemoryMarshal.Cast<float, Vector512<float>>(Best.AsSpan())[..count];
        var second = MemoryMarshal.Cast<float, Vector512<float>>(Second.AsSpan())[..count];
        var slots = MemoryMarshal.Cast<int, Vector512<int>>(Slots.AsSpan())[..count];
        for (var strip = 0; strip < count; strip++)
        {
            var service = new StripService(best[strip], second[strip], slots[strip]).With(offers[strip], slot);
            best[strip] = service.Best;
            second[strip] = service.Second;
            slots[strip] = service.Slots;
        }
    }
}

/// <summary>The same for one strip of clients.</summary>
internal readonly record struct StripService(Vector512<float> Best, Vector512<float> Second, Vector512<int> Slots)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StripService With(Vector512<float> offered, int slot) =>
        new(
            Vector512.MaxNative(offered, Best),
            Vector512.MaxNative(Second, Vector512.MinNative(offered, Best)),
            Vector512.ConditionalSelect(Vector512.GreaterThan(offered, Best).AsInt32(), Vector512.Create(slot), Slots)
        );
}
