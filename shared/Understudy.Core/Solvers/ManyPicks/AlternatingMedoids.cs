using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Understudy.Evaluating;
using Understudy.Kernels;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Solvers;

/// <summary>
/// Polishing for many picks: each moves to the row that best serves the rows that it is nearest to, and those are then
/// shared out anew. Neither step can lower the value. Greedy places a pick before it knows its neighbours, which costs
/// most in few dimensions.
/// </summary>
internal sealed class AlternatingMedoids(FacilityEvaluator evaluator, Instance instance)
{
    /// <summary>
    /// The best row lies near the mean of those served, and for squared distances is the nearest to it.
    /// </summary>
    private const int RowsTried = 6;

    /// <summary>
    /// A round compares all rows with the picks again, so it has to save this share of the shortfall.
    /// </summary>
    private const double WorthARound = 0.003;

    /// <summary>At an effort of 1. Each round saves less than half of what the last did.</summary>
    private const int Rounds = 3;

    private const int BatchPicks = 64;

    private readonly Nearness nearness = evaluator.Nearness!;

    public Assignment Run(Assignment nearest, double effort, Meter meter)
    {
        var rounds = Math.Ceiling(Rounds * effort);
        for (var round = 0; round < rounds; round++)
        {
            var moves = Moves(nearest);
            var picks = Array.ConvertAll(moves, move => move.Row);
            var shortfall = Enumerable.Range(0, nearness.Count).Sum(nearest.Shortfall);
            if (
                moves.Sum(move => move.Gain) <= WorthARound / effort * shortfall
                || instance.Constraint.Fill(picks).Length < picks.Length
            )
            {
                break;
            }

            nearest = evaluator.AssignByIndex(picks, meter.Part(round / rounds, (round + 1) / rounds));
        }

        return nearest;
    }

    private Move[] Moves(Assignment nearest)
    {
        var isOpen = new bool[nearness.Count];
        Array.ForEach(instance.Rows, row => isOpen[row] = true);
        foreach (var pick in nearest.Picks)
        {
            isOpen[pick] = false;
        }

        var kept = instance.Kept.ToHashSet();
        var served = Served(nearest);
        var moves = new Move[served.Count];
        Threads.ForRanges(moves.Length, BatchPicks, (first, count) =>
        {
            instance.Cancellation.ThrowIfCancellationRequested();
            for (var place = first; place < first + count; place++)
            {
                var pick = nearest.Picks[place];
                moves[place] = BestMove(pick, kept.Contains(pick) ? [] : served[place], isOpen);
            }
        });
        return moves;
    }

    /// <summary>The rows of each pick.</summary>
    private Ragged<int> Served(Assignment nearest)
    {
        var counts = new int[nearest.Picks.Length];
        for (var row = 0; row < nearness.Count; row++)
        {
            counts[nearest.Places[row]]++;
        }

        var total = 0;
        var ends = Array.ConvertAll(counts, count => total += count);
        var rows = new int[total];
        for (var row = 0; row < nearness.Count; row++)
        {
            var place = nearest.Places[row];
            rows[ends[place] - counts[place]--] = row;
        }

        return new(rows, ends);
    }

    private Move BestMove(int pick, ReadOnlySpan<int> served, bool[] isOpen)
    {
        if (served.Length < 2)
        {
            return new(pick, 0);
        }

        var own = new float[nearness.Dimensions];
        nearness.Read([pick], own);
        int[] tried = [pick, .. NearMean(pick, own, served, isOpen)];
        var points = new float[tried.Length * own.Length];
        var losses = new double[tried.Length];
        nearness.Read(tried, points);
        for (var i = 1; i < tried.Length; i++)
        {
            Turn(points.AsSpan(i * own.Length, own.Length), own);
        }

        Visit(served, own, (row, point) =>
        {
            for (var i = 0; i < tried.Length; i++)
            {
                var squared = SquaredDistance(point, points.AsSpan(i * point.Length, point.Length));
                losses[i] += nearness.Formula.Loss(row, nearness.Estimate(row, tried[i], squared));
            }
        });
        var best = Array.IndexOf(losses, losses.Min());
        return new(tried[best], losses[0] - losses[best]);
    }

    /// <summary>The rows nearest to the mean of those served, among those that may take the pick's place.</summary>
    private IEnumerable<int> NearMean(int pick, float[] own, ReadOnlySpan<int> served, bool[] isOpen)
    {
        float[] mean = [.. own];
        var demand = 0.0;
        Visit(served, own, (row, point) =>
        {
            demand += nearness.Formula.Weight(row);
            var share = demand > 0 ? (float)(nearness.Formula.Weight(row) / demand) : 0;
            for (var j = 0; j < mean.Length; j++)
            {
                mean[j] += share * (point[j] - mean[j]);
            }
        });

        var kind = instance.Constraint.Kind(pick);
        var open = new List<Neighbour>();
        Visit(served, own, (row, point) =>
        {
            if (isOpen[row] && instance.Constraint.Kind(row) == kind)
            {
                open.Add(new(row, SquaredDistance(mean, point)));
            }
        });
        return open.Order().Take(RowsTried).Select(near => near.Point);
    }

    private void Visit(ReadOnlySpan<int> rows, float[] pick, Action<int, Span<float>> visit)
    {
        using var point = new Rented<float>(pick.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            nearness.Read(rows.Slice(i, 1), point.Span);
            Turn(point.Span, pick);
            visit(rows[i], point.Span);
        }
    }

    /// <summary>Where the sign does not count, turns a point to the pick's side.</summary>
    private void Turn(Span<float> point, float[] pick)
    {
        if (nearness.IgnoresSign && SquaredDistance(point, pick) > Nearness.RightAngle)
        {
            TensorPrimitives.Negate(point, point);
        }
    }

    /// <summary>Summed in an order that does not depend on where the points lie in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float SquaredDistance(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        var sums = Vector<float>.Zero;
        var i = 0;
        for (; i <= left.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var difference = new Vector<float>(left[i..]) - new Vector<float>(right[i..]);
            sums += difference * difference;
        }

        var sum = Vector.Sum(sums);
        for (; i < left.Length; i++)
        {
            sum += (left[i] - right[i]) * (left[i] - right[i]);
        }

        return sum;
    }

    private readonly record struct Move(int Row, double Gain);
}
