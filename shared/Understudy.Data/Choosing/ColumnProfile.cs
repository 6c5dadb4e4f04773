using Understudy.Data.Binding;
using Understudy.Data.Choosing;
using Understudy.Data.Numbers;
using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Data;

internal enum ColumnKind
{
    Number,
    Vector,
    Text,
    Empty,
}

/// <summary>What a column holds, judged from rows spread over a block.</summary>
internal sealed class ColumnProfile
{
    private const int SampleRows = 1000;
    private const int SampleCells = 1_000_000;

    /// <summary>Fewer fractions without square brackets are sizes, bounds or codes, unless their name tells.</summary>
    private const int ShortestLooseVector = 8;

    /// <summary>A faulty place is rarer than this. More are rather longitude first, or no degrees.</summary>
    private const double MostOffTheGlobe = 0.02;

    private readonly RawBlock block;
    private readonly int[] rows;
    private readonly List<double> numbers = [];
    private readonly List<int> textRows = [];
    private readonly List<int> markRows = [];
    private readonly List<int> gapRows = [];
    private readonly List<(int Row, int Length)> vectors = [];
    private readonly bool holdsHex;
    private int bitStrings;
    private int places;

    private ColumnProfile(RawBlock block, int column, int[] rows, GapMarks marks, string? unit)
    {
        this.block = block;
        this.rows = rows;
        Index = column;
        Unit = unit is not null ? new(unit) : UnitColumns.Shared(block, column, rows, marks);

        // Taking S or W for a unit would move a place across the globe.
        Unit = unit is null && Unit is { Unit: not "°" } && ColumnWords.IsCoordinate(Name) ? null : Unit;
        holdsHex = HexFingerprints.AreIn(block.Cells, column, rows);
        var vector = new List<double>();
        foreach (var row in rows)
        {
            Count(row, marks, vector);
        }

        // A few texts among numbers are faults, not a reason to pass the column over.
        var values = numbers.Count + vectors.Count;
        var texts = textRows.Count;
        Kind =
            block.Cells is not TextCells ? ColumnKind.Number
            : block.IsGraph ? ColumnKind.Text
            : values + texts == 0 ? ColumnKind.Empty
            : texts > Math.Max(1, (values + texts) / 10) || texts >= values ? ColumnKind.Text
            : vectors.Count > numbers.Count ? ColumnKind.Vector
            : ColumnKind.Number;
    }

    public int Index { get; }

    public string Name => block.Columns[Index];

    public ColumnKind Kind { get; }

    /// <summary>How many rows were looked at.</summary>
    public int Rows => rows.Length;

    public IReadOnlyList<int> SampledRows => rows;

    /// <summary>Those of them that have nothing of the column's kind.</summary>
    public IEnumerable<int> GapRows => Kind == ColumnKind.Text ? gapRows : gapRows.Concat(markRows).Concat(textRows);

    /// <summary>The share of its cells that are empty, NA or not finite.</summary>
    public double Gaps => (double)GapRows.Count() / Math.Max(1, Rows);

    public IReadOnlyList<double> Numbers => numbers;

    public IReadOnlyList<(int Row, int Length)> Vectors => vectors;

    public bool HoldsBits => Kind == ColumnKind.Vector && 2 * bitStrings > vectors.Count;

    /// <summary>Whether its cells are pairs of latitude and longitude, as far as their order can be known.</summary>
    public bool HoldsPlaces => Kind == ColumnKind.Vector && places >= (1 - MostOffTheGlobe) * vectors.Count;

    /// <summary>What stands beside its numbers, if that is the same throughout.</summary>
    public UnitText? Unit { get; }

    public bool HasLeadingZeros { get; private set; }

    public bool HasNegatives { get; private set; }

    public bool IsWhole => numbers.Count > 0 && numbers.TrueForAll(double.IsInteger);

    public bool Varies => numbers.Count == 0 || numbers.Exists(number => number != numbers[0]);

    /// <summary>The cells that are not blank.</summary>
    public string[] Texts =>
        field ??= [.. rows.Select(row => Cell.Text(Cell.Trim(block.Cells[row, Index]))).Where(text => text != "")];

    /// <summary>How many different values the cells hold.</summary>
    public int Distinct =>
        field > 0
            ? field
            : field =
                Kind == ColumnKind.Number
                    ? numbers.Distinct().Count()
                    : Texts.Distinct(StringComparer.OrdinalIgnoreCase).Count();

    /// <summary>How many different cells are neither numbers nor gaps.</summary>
    public int DistinctTexts => textRows.DistinctBy(row => Hashing.Key(block.Cells[row, Index])).Count();

    /// <summary>The mean number of words in a row.</summary>
    public double Words => textRows.Sum(row => Wording.WordsIn(block.Cells[row, Index])) / Math.Max(1, Rows);

    public bool HoldsClockTimes => textRows.Exists(row => ClockText.IsClock(block.Cells[row, Index]));

    public bool HasUnspacedScript => textRows.Exists(row => Unspaced.CountIn(block.Cells[row, Index]) > 0);

    /// <summary>The columns of an array are numbers, and none is looked at.</summary>
    public static ColumnProfile[] Of(RawBlock block, InputSpec input)
    {
        var count = block.Cells is TextCells && !block.IsGraph ? SampleCells / Math.Max(1, block.Columns.Length) : 0;
        var rows = Spread(Math.Min(block.Count, Math.Min(SampleRows, count)), block.Count);
        var marks = new GapMarks(input);
        var units = input.Units?.ToLookup(unit => Hashing.Fold(unit.Key), unit => unit.Value);
        return
        [
            .. block.Columns.Select(
                (name, column) =>
                    new ColumnProfile(block, column, rows, marks, units?[Hashing.Fold(name)].FirstOrDefault())
            ),
        ];
    }

    /// <summary>One from each stretch, but not at even steps, which might keep in step with the data.</summary>
    private static int[] Spread(int count, long among) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(at => (int)(at * among / count) + (int)(Hashing.Mix((ulong)at) % (ulong)(among / count))),
        ];

    private bool TryCountLooseVector(int row, List<double> vector)
    {
        var cell = block.Cells[row, Index];
        if (!VectorText.TryReadLoose(cell, vector))
        {
            return false;
        }

        var isPoint = VectorText.IsPoint(cell);
        if (
            vector.Count < ShortestLooseVector
            && !isPoint
            && !ColumnWords.IsPosition(Name)
            && !ColumnWords.IsVector(Name)
        )
        {
            return false;
        }

        var areDegrees = vector is [>= -90 and <= 90, >= -180 and <= 360];
        places += areDegrees && (isPoint || ColumnWords.IsPlaceLatitudeFirst(Name)) ? 1 : 0;
        CountVector(row, vector);
        return true;
    }

    private void CountVector(int row, List<double> vector)
    {
        vectors.Add((row, vector.Count));
        HasNegatives |= vector.Exists(number => number < 0);
    }

    private void Count(int row, GapMarks marks, List<double> vector)
    {
        var cell = block.Cells[row, Index];
        if (holdsHex ? BitText.IsHex(cell, BitText.ShortestHex) : BitText.IsBits(cell, BitText.Shortest))
        {
            bitStrings++;
            vectors.Add((row, cell.Length));
            return;
        }

        var isList = VectorText.LooksLikeList(cell);
        var number = 0.0;
        var reading = isList ? VectorText.Read(cell, vector) : NumberText.Read(cell, block.Mark(Index), out number);
        if (reading == Reading.Text && Unit is not null)
        {
            reading = Unit.Read(cell, block.Mark(Index), out number);
        }

        if (reading == Reading.Text && TryCountLooseVector(row, vector))
        {
            return;
        }

        if (reading == Reading.Gap || (reading == Reading.Number && !isList && marks.Has(number)))
        {
            gapRows.Add(row);
        }
        else if (reading == Reading.Text && NumberText.Read(cell, DecimalMark.Unknown, out number) == Reading.Text)
        {
            (marks.Has(cell) ? markRows : textRows).Add(row);
        }
        else if (isList)
        {
            CountVector(row, vector);
        }
        else
        {
            numbers.Add(number);
            HasNegatives |= number < 0;
            HasLeadingZeros |= cell is [(byte)'0', _, _, ..] && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9');
        }
    }
}
