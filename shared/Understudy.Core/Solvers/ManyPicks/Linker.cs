using System.Runtime.CompilerServices;
using Understudy.Evaluating;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.Solvers;

/// <summary>Finds the links of a <see cref="GainGraph"/>.</summary>
/// <param name="linksPerRow">The most links of a reference row, for each row that it stands for.</param>
internal sealed class Linker(
    Nearness nearness,
    Assignment served,
    ReferenceSample sample,
    int[] candidates,
    double linksPerRow
)
{
    /// <summary>
    /// The candidates that a reference row is compared with, at most: as many as the largest sample of reference rows,
    /// so that a graph costs no more than one ordinary pass.
    /// </summary>
    private const int MostCompared = 32_768;

    /// <summary>A search for so many neighbours has to look at several times as many rows to find most.</summary>
    private const int ComparedPerLink = 8;

    private readonly PointFormula formula = nearness.Formula;
    private readonly RowIndex index = new(nearness, candidates);

    public GainGraph.Fan[] Link(int[] references, Meter meter) =>
        index.Search(
            Array.ConvertAll(references, Query),
            (first, found) => Fan(references[first..(first + found.Length)], found),
            meter
        );

    private NeighbourQuery Query(int row)
    {
        var useful = Math.Min(
            served.Dissimilarities[row],
            formula.Radius ?? (formula.IsDistance ? double.MaxValue : 1)
        );
        var reach = nearness.SquaredReach(row, useful);
        var most = (int)Math.Min(candidates.Length, Math.Ceiling(linksPerRow / sample.Chance(row)));
        return new(row, reach, most, Math.Max(MostCompared, ComparedPerLink * most));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GainGraph.Fan Fan(int[] references, ReadOnlySpan<List<Neighbour>> found)
    {
        var total = 0;
        foreach (var neighbours in found)
        {
            total += neighbours.Count;
        }

        using var links = new Rented<GainGraph.Link>(total);
        var ends = new int[references.Length];
        var count = 0;
        for (var i = 0; i < references.Length; i++)
        {
            var row = references[i];
            var loss = formula.Loss(row, served.Dissimilarities[row]);
            var weight = 1 / (sample.Chance(row) * sample.TotalShortfall);
            foreach (var neighbour in found[i])
            {
                var candidate = candidates[index.PlaceOf(neighbour)];
                var rise = loss - formula.Loss(row, nearness.Estimate(row, candidate, neighbour.SquaredDistance));
                if (rise > 0 && candidate != row)
                {
                    links.Span[count++] = new(candidate, (float)(weight * rise));
                }
            }

            ends[i] = count;
        }

        return new(references, ends, links.Span[..count].ToArray());
    }
}
