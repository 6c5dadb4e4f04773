using System.Runtime.CompilerServices;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Evaluating;

/// <summary>The dissimilarities of picks to all clients, streamed in stretches of clients. Safe to share.</summary>
/// <param name="mostKept">For so many rows they are kept, since a summary is asked about the same few again.</param>
internal sealed class DissimilarityTable(FacilityFormula formula, RowBlock rows, int mostKept)
{
    /// <summary>Like clients lie together, so a pick is far from all of most such groups.</summary>
    public const int Group = 32;

    private const long MostKeptBytes = 160L << 20;

    /// <summary>The numbers of one stretch stay in the second-level cache.</summary>
    private const int StretchNumbers = 1 << 16;

    /// <summary>Keeps the picks' numbers for one client out of each other's cache sets.</summary>
    private const int Skew = 8;

    private const int PairsWorthThreads = 1 << 15;

    private readonly int capacity = (int)Math.Min(mostKept, MostKeptBytes / sizeof(double) / (formula.Count + 1));
    private readonly Dictionary<int, Column> kept = [];

    /// <summary>Takes one pick's dissimilarities to a stretch of clients, and returns what it adds there.</summary>
    /// <param name="minima">The least of each whole <see cref="Group"/> of them, or none.</param>
    public delegate double Fold(
        int place,
        int firstClient,
        ReadOnlySpan<double> dissimilarities,
        ReadOnlySpan<double> minima
    );

    public long KeptBytes => (long)sizeof(double) * Math.Min(capacity, rows.Count) * formula.Count;

    /// <summary>What each pick adds in all. Every client meets the picks in their order, on any thread.</summary>
    public double[] Sum(int[] picks, Fold fold, CancellationToken cancellation) =>
        picks.Length > capacity
            ? Scan(picks, fold, cancellation)
            :
            [
                .. Kept(picks, cancellation)
                    .Select((column, place) => fold(place, 0, column.Dissimilarities, column.Minima)),
            ];

    private Column[] Kept(int[] picks, CancellationToken cancellation)
    {
        Column?[] columns;
        lock (kept)
        {
            columns = Array.ConvertAll(picks, kept.GetValueOrDefault);
        }

        int[] missing = [.. Enumerable.Range(0, picks.Length).Where(place => columns[place] is null)];
        if (missing.Length == 0)
        {
            return columns!;
        }

        Array.ForEach(missing, place =>
            columns[place] = new(new double[formula.Count], new double[formula.Count / Group])
        );
        double Copy(int at, int firstClient, ReadOnlySpan<double> found, ReadOnlySpan<double> none)
        {
            columns[missing[at]]!.Write(firstClient, found);
            return 0;
        }

        Scan(Array.ConvertAll(missing, place => picks[place]), Copy, cancellation);
        Keep(picks, columns!);
        return columns!;
    }

    private void Keep(int[] picks, Column[] columns)
    {
        lock (kept)
        {
            if (kept.Count + picks.Count(pick => !kept.ContainsKey(pick)) > capacity)
            {
                kept.Clear();
            }

            for (var place = 0; place < picks.Length; place++)
            {
                kept[picks[place]] = columns[place];
            }
        }
    }

    private double[] Scan(int[] picks, Fold fold, CancellationToken cancellation)
    {
        var sums = new double[picks.Length];
        var stretch = Math.Max(1, formula.Stretch);
        var stretches = (formula.Count + stretch - 1) / stretch;
        var stride = stretch + Skew;
        var batchLength = Math.Max(1, StretchNumbers / stretch);
        for (var first = 0; first < picks.Length; first += batchLength)
        {
            var batch = picks[first..Math.Min(picks.Length, first + batchLength)];
            var write = formula.From(rows, batch);
            var parts = new double[stretches * batch.Length];
            void FoldStretch(int part)
            {
                cancellation.ThrowIfCancellationRequested();
                var count = Math.Min(stretch, formula.Count - (part * stretch));
                using var found = new Rented<double>(batch.Length * stride);
                write(part * stretch, count, found.Span, stride);
                for (var at = 0; at < batch.Length; at++)
                {
                    var ofPick = found.Span.Slice(at * stride, count);
                    parts[(part * batch.Length) + at] = fold(first + at, part * stretch, ofPick, []);
                }
            }

            Threads.For(stretches, FoldStretch, (long)batch.Length * formula.Count < PairsWorthThreads ? 1 : 0);

            // Added up in the order of the clients, whichever thread found them.
            for (var at = 0; at < parts.Length; at++)
            {
                sums[first + (at % batch.Length)] += parts[at];
            }
        }

        return sums;
    }

    /// <summary>What is kept of one row.</summary>
    private sealed record Column(double[] Dissimilarities, double[] Minima)
    {
        /// <param name="firstClient">The first of a group.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Write(int firstClient, ReadOnlySpan<double> found)
        {
            found.CopyTo(Dissimilarities.AsSpan(firstClient));
            for (var at = 0; at <= found.Length - Group; at += Group)
            {
                var least = found[at];
                foreach (var dissimilarity in found.Slice(at, Group))
                {
                    least = double.MinNative(least, dissimilarity);
                }

                Minima[(firstClient + at) / Group] = least;
            }
        }
    }
}
