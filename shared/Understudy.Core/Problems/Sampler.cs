using Understudy.Objectives;
using Understudy.Rows;

namespace Understudy.Problems;

/// <summary>
/// Draws the rows that stand for the data: those that come first in a hash order, so that samples of parts can be
/// merged. Under demand a row's hash is divided by its size, which gives it a chance in proportion, and a large row a
/// certain place.
/// </summary>
/// <param name="spec">Null for a program's own objective.</param>
/// <param name="purpose">Samples of different purposes are independent.</param>
internal sealed class Sampler(ObjectiveSpec? spec, long seed, long purpose = Ranking.Sample)
{
    private readonly Term[] summing = Array.FindAll(spec?.TermsOver(ObjectiveFit.None) ?? [], term =>
        term.Spec.SumsOverReference
    );

    public bool HasDemand => Array.Exists(summing, term => term.Spec.Get(CommonOptions.Demand) is not null);

    /// <summary>The first <paramref name="most"/> of <paramref name="rows"/>, in order.</summary>
    public RowBlock First(RowBlock block, int[] rows, int most)
    {
        if (!HasDemand)
        {
            return block.Take(Ranking.First(block, rows, seed, purpose, most));
        }

        var sizes = Sizes(block);
        var orders = Ranking.Orders(block, rows, seed, purpose);
        double[] priorities = [.. rows.Select((row, i) => sizes[row] / (1.0 + orders[i]))];
        return block.Take([.. Ranking.Descending(priorities, orders, most).Take(most).Select(i => rows[i])]);
    }

    /// <summary>Each row's demand, added over the terms. A term without demand counts 1.</summary>
    public double[] Sizes(RowBlock block)
    {
        var sizes = new double[block.Count];
        foreach (var term in block.Count > 0 ? summing : [])
        {
            var demand = term.Demand(block);
            for (var row = 0; row < sizes.Length; row++)
            {
                sizes[row] += demand?[row] ?? 1;
            }
        }

        return sizes;
    }

    /// <summary>The same f, summed over a <paramref name="sample"/> that this sampler drew from so many rows.</summary>
    public ObjectiveFit Refit(ObjectiveFit fit, RowBlock sample, long rows, double totalSize) =>
        Weighed(fit.WithReference(spec!, sample, rows), totalSize);

    /// <summary>Weighs the reference of <paramref name="fit"/>, which this sampler drew.</summary>
    /// <param name="totalSize">Of all the rows that it was drawn from.</param>
    public ObjectiveFit Weighed(ObjectiveFit fit, double totalSize)
    {
        if (!HasDemand)
        {
            return fit;
        }

        if (!(totalSize > 0))
        {
            throw new InvalidInputException("The demand is 0 in every row, so there is nothing to serve.");
        }

        // Rows without demand come last, so a sample that reaches them has all the others.
        var sizes = Sizes(fit.Reference);
        if (fit.IsWhole || sizes[^1] == 0)
        {
            return fit with { Scale = 1, IsWhole = true };
        }

        // In single precision, so that the order in which shards were added up leaves no trace.
        var share = EqualShare(sizes, (float)totalSize);
        return fit with { Scale = 1, Shares = Array.ConvertAll(sizes, size => Math.Max(1, share / size)) };
    }

    /// <param name="certain">Rows that were set aside before the sample was drawn. Each stands for itself.</param>
    public ObjectiveFit ForPolishing(ObjectiveFit fit, RowBlock? certain = null)
    {
        fit = WithoutChanceOutliers(fit);
        if (certain is { Count: > 0 })
        {
            var shares = fit.Shares.Length > 0 ? fit.Shares : Enumerable.Repeat(1.0, fit.Reference.Count);
            fit = fit with
            {
                Reference = RowBlock.Concat(fit.Reference, fit.WithReference(spec!, certain, certain.Count).Reference),
                Shares = [.. shares, .. Enumerable.Repeat(1 / fit.Scale, certain.Count)],
            };
        }

        return ReferenceOrder.Of(spec!, fit);
    }

    /// <summary>Lets each stray reference row stand for itself alone, and the others for the rest.</summary>
    public ObjectiveFit WithoutChanceOutliers(ObjectiveFit fit)
    {
        int[] strays = fit.IsWhole
            ? []
            :
            [
                .. spec!
                    .TermsOver(fit)
                    .Where(term => FacilityLocation.FavoursOutliers(term.Spec))
                    .SelectMany(term => Strays.Of(term.Space, fit.Reference.Numbers(term.Slot))),
            ];
        if (strays.Length == 0)
        {
            return fit;
        }

        var shares = Array.ConvertAll(fit.Reference.AllRows(), row => fit.Shares.Length > 0 ? fit.Shares[row] : 1);
        var sizes = Sizes(fit.Reference);
        double Mass(IEnumerable<int> rows) => rows.Sum(row => shares[row] * sizes[row]);

        var before = Mass(fit.Reference.AllRows());
        Array.ForEach(strays, row => shares[row] = 1 / fit.Scale);
        int[] others = [.. fit.Reference.AllRows().Except(strays).Where(row => shares[row] * fit.Scale > 1)];
        var growth = 1 + ((before - Mass(fit.Reference.AllRows())) / Mass(others));
        Array.ForEach(others, row => shares[row] *= growth);
        return fit with { Shares = shares };
    }

    /// <summary>What each sampled row stands for, once those that are larger than that stand for themselves.</summary>
    private static double EqualShare(double[] sizes, double total)
    {
        var left = sizes.Length;
        foreach (var size in sizes.OrderDescending().TakeWhile(size => left > 1 && size * left >= total))
        {
            total -= size;
            left--;
        }

        return total / left;
    }
}
