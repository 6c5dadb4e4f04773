using System.Numerics;
using System.Runtime.CompilerServices;
using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>For each target, the pick that serves it best, and its two best similarities.</summary>
internal sealed class NearestPicks
{
    /// <param name="picks">By slot; negative where a slot is empty.</param>
    /// <param name="floors">What each target has without any pick.</param>
    /// <param name="countsAll">Whether a pick below the floor counts too.</param>
    public NearestPicks(SimilarityRows source, int[] picks, float[] floors, bool countsAll = false)
    {
        Best = [.. floors];
        if (countsAll)
        {
            Array.Fill(Best, float.MinValue);
        }

        Second = [.. Best];
        Slots = new int[floors.Length];
        Array.Fill(Slots, picks.Length);
        int[] filled = [.. Enumerable.Range(0, picks.Length).Where(slot => picks[slot] >= 0)];
        source.Read(Array.ConvertAll(filled, slot => picks[slot]), (similarities, place) =>
            Offer(similarities, filled[place])
        );
    }

    public float[] Best { get; }

    public float[] Second { get; }

    /// <summary>Of equally good picks the first; the number of slots where none serves the target.</summary>
    public int[] Slots { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(ReadOnlySpan<float> similarities, int slot)
    {
        var offering = new Vector<int>(slot);
        for (var at = 0; at < similarities.Length; at += Vector<float>.Count)
        {
            var offered = new Vector<float>(similarities[at..]);
            var best = new Vector<float>(Best, at);
            Vector.MaxNative(new Vector<float>(Second, at), Vector.MinNative(offered, best)).CopyTo(Second, at);
            Vector
                .ConditionalSelect(Vector.GreaterThan(offered, best), offering, new Vector<int>(Slots, at))
                .CopyTo(Slots, at);
            Vector.MaxNative(offered, best).CopyTo(Best, at);
        }
    }
}
