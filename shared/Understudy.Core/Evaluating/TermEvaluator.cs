using Understudy.Objectives;
using Understudy.Primitives;
using Understudy.Rows;

namespace Understudy.Evaluating;

/// <summary>The formula of one term of an objective, put to the rows of a block. Safe to share.</summary>
internal abstract class TermEvaluator
{
    /// <summary>The most memory that it holds between evaluations.</summary>
    public virtual long KeptBytes => 0;

    /// <param name="mostKept">See <see cref="DissimilarityTable"/>.</param>
    public static TermEvaluator Of(IObjective term, RowBlock rows, PlanLimits limits, int mostKept) =>
        term switch
        {
            FacilityLocation facility => new FacilityEvaluator(facility.Formula, rows, limits, mostKept),
            SaturatedCoverage saturated => new SaturatedEvaluator(saturated, new(saturated.Formula, rows, mostKept)),
            GraphCut { Formula: { } formula } => new CutEvaluator(formula, rows, new(formula, rows, mostKept)),
            _ => new PicksEvaluator(term, rows),
        };

    public abstract Evaluation Evaluate(int[] picks, Meter meter);

    /// <summary>For the terms that are in double precision anyway, and read no row but the picks.</summary>
    private sealed class PicksEvaluator(IObjective term, RowBlock rows) : TermEvaluator
    {
        public override Evaluation Evaluate(int[] picks, Meter meter)
        {
            var set = term.Over(rows.WithoutFields().Take(picks)).Start();
            var gains = new double[picks.Length];
            for (var place = 0; place < picks.Length; place++)
            {
                meter.Cancellation.ThrowIfCancellationRequested();
                gains[place] = set.Gain(place);
                set.Add(place);
            }

            return new(gains);
        }
    }

    private sealed class SaturatedEvaluator(SaturatedCoverage term, DissimilarityTable table) : TermEvaluator
    {
        public override long KeptBytes => table.KeptBytes;

        public override Evaluation Evaluate(int[] picks, Meter meter)
        {
            double[] room = [.. term.Caps];
            double Take(int place, int firstClient, ReadOnlySpan<double> dissimilarities, ReadOnlySpan<double> minima)
            {
                var gain = 0.0;
                for (var at = 0; at < dissimilarities.Length; at++)
                {
                    var taken = double.ClampNative(1 - dissimilarities[at], 0, room[firstClient + at]);
                    room[firstClient + at] -= taken;
                    gain += term.Formula.Weight(firstClient + at) * taken;
                }

                return term.Formula.Mass * gain;
            }

            return new(table.Sum(picks, Take, meter.Cancellation));
        }
    }

    private sealed class CutEvaluator(PointFormula formula, RowBlock rows, DissimilarityTable table) : TermEvaluator
    {
        public override long KeptBytes => table.KeptBytes;

        public override Evaluation Evaluate(int[] picks, Meter meter)
        {
            var gains = table.Sum(picks, SimilarityToClients, meter.Cancellation);
            var redundancy = formula.Term.Spec.Get(GraphCut.Redundancy);
            var points = formula.PointsOf(formula.ColumnOf(rows), picks);
            ReadOnlySpan<double> PointAt(int place) => points.AsSpan(place * formula.Dimensions, formula.Dimensions);
            for (var place = 0; place < picks.Length; place++)
            {
                meter.Cancellation.ThrowIfCancellationRequested();
                for (var other = 0; other <= place; other++)
                {
                    var similarity = Math.Max(0, 1 - formula.Between(PointAt(place), PointAt(other)));
                    gains[place] -= redundancy * (other == place ? 1 : 2) * similarity;
                }
            }

            return new(gains);
        }

        private double SimilarityToClients(
            int place,
            int firstClient,
            ReadOnlySpan<double> dissimilarities,
            ReadOnlySpan<double> minima
        )
        {
            var sum = 0.0;
            for (var at = 0; at < dissimilarities.Length; at++)
            {
                sum += formula.Weight(firstClient + at) * double.MaxNative(0, 1 - dissimilarities[at]);
            }

            return formula.Mass * sum;
        }
    }
}
