using Understudy.PhaseOne;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Core.Tests.Pipeline;

/// <summary>The paper's Algorithm 1, line by line and slowly. It shares only the hash order with the rounds.</summary>
internal sealed record LiteralAlgorithm(
    List<int> A,
    List<int> Vd,
    List<(double Threshold, List<int> Rows, int Draws)> Buckets
)
{
    /// <param name="ids">The rows of V.</param>
    /// <param name="gain">f(e | A).</param>
    /// <param name="isIndependent">The matroid.</param>
    /// <param name="d">Deletions.</param>
    /// <param name="epsilon">ε.</param>
    /// <param name="monotone">Which bucket size to use.</param>
    /// <param name="seed">Of the hash order.</param>
    public static LiteralAlgorithm Run(
        string[] ids,
        Func<int, List<int>, double> gain,
        Func<IReadOnlyList<int>, bool> isIndependent,
        int d,
        decimal epsilon,
        bool monotone,
        long seed
    )
    {
        var v = Enumerable.Range(0, ids.Length).Where(e => isIndependent([e])).ToList();
        var k = v.Aggregate(new List<int>(), (basis, e) => isIndependent([.. basis, e]) ? [.. basis, e] : basis).Count;
        var cap = Math.Max(1, (monotone ? d : k + d) / epsilon);
        var eps = (double)epsilon;

        var byValue = v.OrderByDescending(e => gain(e, [])).ThenBy(e => Hashing.Key(ids[e])).ToList();
        var delta = byValue.Count > d ? gain(byValue[d], []) : 0;
        var result = new LiteralAlgorithm([], [.. byValue.Take(d)], []);
        var a = result.A;
        v.RemoveAll(result.Vd.Contains);
        for (var i = 400; i >= -400; i--)
        {
            var tau = Math.Pow(1 + eps, i);
            if (!(eps * delta / ((1 + eps) * k) < tau && tau <= delta))
            {
                continue;
            }

            List<int> Bucket() => v.FindAll(e => isIndependent([.. a, e]) && gain(e, a) >= tau);

            var (bucket, draws) = (Bucket(), 0);
            while (bucket.Count >= cap)
            {
                var drawn = bucket.MinBy(e => Hashing.Order(seed, i, Hashing.Key(ids[e])));
                v.Remove(drawn);
                a.Add(drawn);
                (bucket, draws) = (Bucket(), draws + 1);
            }

            v.RemoveAll(bucket.Contains);
            result.Buckets.Add((tau, bucket, draws));
        }

        return result;
    }
}
