using System.Runtime.CompilerServices;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Recipes;
using Understudy.Rows;

namespace Understudy.Data.Binding;

/// <summary>
/// Decides of a cell that is no plain number whether it is usable, a gap, or a reason to refuse the file.
/// </summary>
internal sealed class NumberCheck(InputSlot slot, InputSpec input)
{
    /// <summary>So near to zero, a computed distance is rounding, whichever its sign.</summary>
    public const double Trace = 1e-6;

    private readonly GapMarks marks = new(input);
    private long faults;
    private string? firstFault;

    public double Least { get; } = slot.Kind == InputKind.Amounts ? 0 : -NumberColumn.Largest;

    public double Most { get; } = slot.NoRoute ?? NumberColumn.Largest;

    /// <summary>Whether even a number from <see cref="Least"/> to the largest may be unusable.</summary>
    public bool DoubtsAll { get; } = slot.Kind == InputKind.Coordinates || input.MissingNumbers.Length > 0;

    public string? Warning =>
        firstFault is null
            ? null
            : $"{faults} unusable {(faults == 1 ? "cell counts as a gap" : "cells count as gaps")}, "
                + $"which input.lenient (--lenient false) would refuse. The first is {firstFault}.";

    private string NegativeProblem =>
        "is negative, and costs, scores and amounts cannot be"
        + (
            slot.HoldsScores
                ? $". To pick among the other rows, set 'where' to a min of 0 (--where '{slot.Columns[0]}>=0'). "
                    + "A normalized mix takes scores of any sign"
                : ""
        );

    /// <summary>Whether a number is usable without a closer look.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPlain(double number) => number >= Least && number <= NumberColumn.Largest && !DoubtsAll;

    /// <summary>A usable number as the engine gets it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Held(double number) =>
        number < Least ? Least
        : number > Most ? Most
        : number;

    /// <summary>False for a gap.</summary>
    /// <param name="place">Among the row's numbers.</param>
    public bool Accepts(Reading reading, double number, int place, RawBlock block, int row, int column)
    {
        if (reading == Reading.Number)
        {
            return !marks.Has(number)
                && (
                    RangeProblem(number, place) is not { } problem
                    || Fault(
                        VectorText.LooksLikeList(block.Cells[row, column])
                            ? $"has at place {place + 1} a number that {problem}"
                            : problem,
                        block,
                        row,
                        column
                    )
                );
        }

        var cell = block.Cells[row, column];
        if (reading == Reading.Gap || marks.Has(cell))
        {
            return false;
        }

        // The other cells of the column may have been misread too, so a doubtful decimal mark is never passed over.
        return reading == Reading.Ambiguous
                ? throw block.Invalid(
                    row,
                    column,
                    "could have a decimal mark or a thousands separator. Set input.decimal (--decimal) to '.' or ','"
                )
            : NumberText.IsNumber(cell)
                ? throw block.Invalid(
                    row,
                    column,
                    "does not have the decimal mark of the other numbers. Mend it, or set input.decimal (--decimal)"
                )
            : Fault(TextProblem(block, row, column), block, row, column);
    }

    /// <summary>Refuses, unless the cell is a gap or the reading lenient.</summary>
    public void RejectAsVector(RawBlock block, int row, int column)
    {
        if (!NumberText.IsGap(block.Cells[row, column]) && !marks.Has(block.Cells[row, column]))
        {
            var wanted =
                slot.Kind == InputKind.Coordinates ? "a pair of latitude and longitude" : "a vector of numbers";
            Fault($"is not {wanted}", block, row, column);
        }
    }

    private string TextProblem(RawBlock block, int row, int column) =>
        VectorText.LooksLikeList(block.Cells[row, column]) ? "is a list, which can only be an objective's one column"
        : input.Lenient == true ? "is not a number"
        : row == 0 && block.Line(row) < 20
            ? "is not a number. If this is a header or a row of units, "
                + "see input.header (--header), input.skip (--skip) and input.lenient (--lenient true)"
        : "is not a number. See input.missing (--missing) if it marks a gap, input.end (--end) if the table ends "
            + "above it, or input.lenient (--lenient true)";

    private string? RangeProblem(double number, int place) =>
        Math.Abs(number) > NumberColumn.Largest ? "is too large: the limit is 1e15. Rescale the column, or leave it out"
        : number < Least - (input.Lenient == true ? Trace : 0) ? NegativeProblem
        : slot.Kind != InputKind.Coordinates ? null
        : place == 0 ? (Math.Abs(number) > 90 ? "is no latitude, which lies from -90 to 90" : null)
        : number is < -180 or > 360 ? "is no longitude, which lies from -180 to 360"
        : null;

    private bool Fault(string problem, RawBlock block, int row, int column)
    {
        if (input.Lenient != true)
        {
            throw block.Invalid(row, column, problem);
        }

        faults++;
        firstFault ??=
            $"on {block.File.Unit} {block.Line(row)}, column {Names.Quote(block.Columns[column])}: the value {problem}";
        return false;
    }
}
