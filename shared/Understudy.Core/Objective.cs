using System.Numerics.Tensors;
using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy;

/// <summary>What makes a selection good: a submodular function f of sets of items, which are numbered from 0.</summary>
public sealed class Objective
{
    private Objective() { }

    /// <summary>How many items it is for, where that is known.</summary>
    internal int? Count { get; private init; }

    /// <summary>Makes f, unless <see cref="Spec"/> names it.</summary>
    internal Func<ItemIndex, CallerCode, IObjective>? Own { get; private init; }

    internal bool IsMonotone { get; private init; } = true;

    internal ObjectiveSpec? Spec { get; private init; }

    internal Column[] Inputs { get; private init; } = [];

    /// <summary>An objective that is computed from scratch for each set.</summary>
    /// <param name="value">
    /// f(S): finite, not negative, and the same on every call. f(∅) is taken to be 0, and is never asked for.
    /// </param>
    /// <param name="monotone">
    /// Whether adding an item never lowers f. If it can, the answer may leave the constraint unfilled.
    /// </param>
    public static Objective FromFunction(Func<IReadOnlyList<int>, double> value, bool monotone)
    {
        ArgumentNullException.ThrowIfNull(value);
        return FromIncremental(() => new FunctionSet(value), monotone);
    }

    /// <summary>
    /// An objective that keeps what it needs of a growing set, and so gives gains faster than f from scratch would.
    /// </summary>
    /// <param name="start">
    /// Makes a new, empty set. Several are in use at a time, so they must not share what they change.
    /// </param>
    /// <param name="monotone">Whether no gain is negative.</param>
    public static Objective FromIncremental(Func<IIncrementalObjective> start, bool monotone)
    {
        ArgumentNullException.ThrowIfNull(start);
        return new()
        {
            IsMonotone = monotone,
            Own = (index, code) => new CallerObjective(start, monotone, index, code),
        };
    }

    /// <summary>Facility location on given similarities: f(S) = Σⱼ max(0, maxₛ similarities[s][j]).</summary>
    /// <param name="similarities">
    /// For each item, how well it stands for each of the same targets, which need not be the items. The arrays are not
    /// copied, and must not change while they are in use.
    /// </param>
    /// <exception cref="ArgumentException">The arrays differ in length, or a number is not finite.</exception>
    public static Objective FromSimilarities(IReadOnlyList<float[]> similarities)
    {
        var matrix = Checked(similarities, nameof(similarities));
        return new() { Count = matrix.Length, Own = (index, _) => new SimilarityMatrix(matrix, index) };
    }

    /// <summary>
    /// Facility location on vectors, as a recipe defines it. It needs no matrix of all pairs, so it suits millions of
    /// items.
    /// </summary>
    /// <param name="vectors">One for each item. They are copied.</param>
    /// <param name="metric">
    /// <c>cosine</c>, <c>cosine-squared</c>, <c>euclidean</c>, or <c>geo</c> for latitude and longitude in degrees.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The vectors differ in length or do not suit the metric, or there is no such metric.
    /// </exception>
    public static Objective FromVectors(IReadOnlyList<float[]> vectors, string metric = "cosine")
    {
        ArgumentNullException.ThrowIfNull(metric);
        if (!Names.All<Metric>().Contains(metric))
        {
            throw new ArgumentException(Names.Unknown("metric", metric, Names.All<Metric>()), nameof(metric));
        }

        var rows = Checked(vectors, nameof(vectors));
        var parsed = Names.Parse<Metric>(metric);
        if (
            parsed == Metric.Geo
            && Array.FindIndex(rows, row => row is not [>= -90 and <= 90, >= -180 and <= 360]) is >= 0 and var bad
        )
        {
            throw new ArgumentException($"Item {bad} is not a latitude and a longitude in degrees.", nameof(vectors));
        }

        var width = rows[0].Length;
        if (width > NumberColumn.MostWidth || (long)rows.Length * width > Array.MaxLength)
        {
            throw new ArgumentException(
                $"{rows.Length} vectors of {width} numbers are too many to hold at once.",
                nameof(vectors)
            );
        }

        var values = new float[rows.Length * width];
        for (var item = 0; item < rows.Length; item++)
        {
            rows[item].CopyTo(values, item * width);
        }

        return new()
        {
            Count = rows.Length,
            Spec = new(FacilityLocation.Type)
            {
                Columns = parsed == Metric.Geo ? ["latitude", "longitude"] : ["vector"],
                Metric = parsed,
            },
            Inputs = [new DenseColumn<float>(values, width)],
        };
    }

    private static float[][] Checked(IReadOnlyList<float[]> given, string name)
    {
        ArgumentNullException.ThrowIfNull(given, name);
        float[][] rows = given.Count > 0 ? [.. given] : throw new ArgumentException("There are no items.", name);
        for (var item = 0; item < rows.Length; item++)
        {
            var problem =
                rows[item] is null or [] ? "has no numbers"
                : rows[item].Length != rows[0].Length
                    ? $"has {rows[item].Length} numbers, and item 0 has {rows[0].Length}"
                : !(Math.Abs(TensorPrimitives.MaxMagnitude(rows[item])) <= NumberColumn.Largest)
                    ? "has NaN or a number beyond ±1e15"
                : null;
            if (problem is not null)
            {
                throw new ArgumentException($"Item {item} {problem}.", name);
            }
        }

        return rows;
    }
}
