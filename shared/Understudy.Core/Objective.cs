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
        return new()
        {
            Count = matrix.Length,
            Own = (index, _) => new FacilityLocation(new MatrixFormula(matrix, index)),
        };
    }

    /// <summary>
    /// Facility location on vectors, as a recipe defines it. It needs no matrix of all pairs, so it suits millions of
    /// items.
    /// </summary>
    /// <param name="vectors">One for each item. They are copied.</param>
    /// <param name="metric">
    /// <c>cosine</c>, <c>cosine-squared</c>, <c>euclidean</c>, <c>distance</c>, <c>tanimoto</c>, <c>geo</c> for
    /// latitude and longitude in degrees, or <c>precomputed</c> for each item's distances to the things to be served.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The vectors differ in length or do not suit the metric, or there is no such metric.
    /// </exception>
    public static Objective FromVectors(IReadOnlyList<float[]> vectors, string metric = "cosine") =>
        OnVectors(FacilityLocation.Type, vectors, metric);

    /// <summary>Facility location on vectors, with weights, a radius or another baseline.</summary>
    /// <exception cref="ArgumentException">
    /// As for the other overload; or the options do not suit the vectors or the metric.
    /// </exception>
    public static Objective FromVectors(IReadOnlyList<float[]> vectors, string metric, FacilityOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var plain = FromVectors(vectors, metric);
        Column[] demand = options.Demand is { } weights ? [Amounts(weights, least: 0, nameof(options))] : [];
        var spec = plain
            .Spec!.With(CommonOptions.Demand, demand.Length > 0 ? "demand" : null)
            .With(FacilityLocation.Within, options.Within)
            .With(FacilityLocation.BaselineOption, options.MeanAsBaseline ? Baseline.Mean : null);
        var fault = demand.Any(column => column.Count != plain.Count)
            ? "needs one demand for each item"
            : spec.Type.Fault(spec);
        return fault is null
            ? new()
            {
                Count = plain.Count,
                Spec = spec,
                Inputs = [.. plain.Inputs, .. demand],
            }
            : throw new ArgumentException($"The objective {fault}.", nameof(options));
    }

    /// <summary>Picks that lie far apart: a recipe's <c>log-det</c>.</summary>
    /// <param name="vectors">One for each item. They are copied.</param>
    /// <param name="metric"><c>cosine</c>, <c>euclidean</c> or <c>geo</c>.</param>
    /// <exception cref="ArgumentException">
    /// The vectors differ in length or do not suit the metric, or there is no such metric.
    /// </exception>
    public static Objective Diversity(IReadOnlyList<float[]> vectors, string metric = "cosine") =>
        OnVectors(LogDet.Type, vectors, metric);

    /// <summary>The sum of the picks' scores. They may be negative only in a normalized <see cref="Mix"/>.</summary>
    /// <param name="scores">One for each item.</param>
    /// <exception cref="ArgumentException">There are none, or one is not finite.</exception>
    public static Objective FromScores(IEnumerable<double> scores)
    {
        var column = Amounts(scores, least: -NumberColumn.Largest, nameof(scores));
        return new()
        {
            Count = column.Count,
            Spec = new(Score.Type) { Column = "score" },
            Inputs = [column],
        };
    }

    /// <summary>The weighted sum of objectives on vectors and scores.</summary>
    /// <param name="normalize">
    /// Whether scores are shifted to start at 0, and each term is divided by what greedy reaches on it alone.
    /// </param>
    /// <param name="terms">With weights that are not negative.</param>
    /// <exception cref="ArgumentException">
    /// A term is a delegate, a matrix of similarities or a normalized mix, or is for another number of items.
    /// </exception>
    public static Objective Mix(bool normalize, params IReadOnlyList<(double Weight, Objective Objective)> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        var fault =
            terms.Count == 0 ? "There are no terms."
            : terms.Any(term => term.Objective?.Spec is not { Normalizes: false })
                ? "Only objectives on vectors and scores, and plain mixes of them, can be mixed."
            : terms.Any(term => term.Objective.Count != terms[0].Objective.Count)
                ? "The terms are for different numbers of items."
            : terms.Any(term => term.Weight is not (>= 0 and <= ObjectiveSpec.LargestWeight))
                ? "A weight is not from 0 to 1e12."
            : terms.Sum(term => term.Objective.Spec!.Leaves().Count()) > ObjectiveSpec.MostTerms
                ? $"There are more than {ObjectiveSpec.MostTerms} terms."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(terms));
        }

        var mix = new ObjectiveSpec(Objectives.Mix.Type)
        {
            Terms = [.. terms.Select(term => term.Objective.Spec! with { Weight = term.Weight })],
        };
        return new()
        {
            Count = terms[0].Objective.Count,
            Spec = mix.With(Objectives.Mix.Normalize, normalize),
            Inputs = [.. terms.SelectMany(term => term.Objective.Inputs)],
        };
    }

    private static Objective OnVectors(ObjectiveType type, IReadOnlyList<float[]> vectors, string metric)
    {
        ArgumentNullException.ThrowIfNull(metric);
        var known = Array.ConvertAll(type.Metrics, Names.Of);
        var parsed = known.Contains(metric)
            ? Names.Parse<Metric>(metric)
            : throw new ArgumentException(Names.Unknown("metric", metric, known), nameof(metric));
        var rows = Checked(vectors, nameof(vectors));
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

        var values = GC.AllocateUninitializedArray<float>(rows.Length * width);
        for (var item = 0; item < rows.Length; item++)
        {
            rows[item].CopyTo(values, item * width);
        }

        var spec = new ObjectiveSpec(type)
        {
            Columns = parsed == Metric.Geo ? ["latitude", "longitude"] : ["vector"],
            Metric = parsed,
        };
        return new()
        {
            Count = rows.Length,
            Spec = spec,
            Inputs = [new DenseColumn<float>(values, width)],
        };
    }

    private static DenseColumn<double> Amounts(IEnumerable<double> given, double least, string name)
    {
        ArgumentNullException.ThrowIfNull(given, name);
        double[] amounts = [.. given];
        var bad = Array.FindIndex(amounts, amount => !(amount >= least && amount <= NumberColumn.Largest));
        return amounts.Length == 0 ? throw new ArgumentException("There are no items.", name)
            : bad >= 0
                ? throw new ArgumentException(
                    FormattableString.Invariant($"Item {bad} has no number from {least:G3} to 1e15."),
                    name
                )
            : new(amounts, 1);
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
