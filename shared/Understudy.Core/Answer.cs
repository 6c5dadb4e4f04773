using System.Buffers;
using System.Text;
using System.Text.Json;
using Understudy.Primitives;

namespace Understudy;

/// <summary>A selection, and what is known of its quality.</summary>
public sealed class Answer
{
    internal Answer() { }

    /// <summary>The picks, in greedy's order among themselves.</summary>
    public IReadOnlyList<Pick> Items { get; internal init; } = [];

    /// <summary>The objective's value of the picks.</summary>
    public double Value { get; internal init; }

    /// <summary>
    /// For distances, the mean over the rows of that to the nearest pick, squared for <c>euclidean</c>; else null.
    /// </summary>
    public double? Cost { get; internal init; }

    /// <summary>
    /// No allowed selection has a lower <see cref="Cost"/>. Null if there is no cost, or if it is
    /// <see cref="Estimated"/>.
    /// </summary>
    public double? CostFloor { get; internal init; }

    /// <summary>
    /// For distances, the greatest from a served row to its pick, never squared. Null for other objectives, and from a
    /// summary that holds only a sample of the rows.
    /// </summary>
    public double? Farthest { get; internal init; }

    /// <summary>
    /// For facility location, the demand that no pick has a route to in a table of costs; else null.
    /// <see cref="Cost"/> is over the rest.
    /// </summary>
    public double? Unserved { get; internal init; }

    /// <summary>The picks' total under a budget; else null.</summary>
    public double? Spent { get; internal init; }

    /// <summary>
    /// Whether no allowed selection is better on all rows, by more than a millionth: by <see cref="Cost"/> where there
    /// is one, and else by <see cref="Value"/>. False means only that this is not proven.
    /// </summary>
    public bool IsOptimal { get; internal init; }

    /// <summary>
    /// Whether the picks were judged on a sample of the rows, so that <see cref="AtLeast"/> is proven for that sample
    /// only.
    /// </summary>
    public bool Estimated { get; internal init; }

    /// <summary>
    /// Whether there are fewer picks than were asked for, and rows that are not at hand might give more.
    /// </summary>
    public bool IsShort { get; internal init; }

    /// <summary>
    /// For facility location on data, each row with its nearest pick; else null. It is no part of the JSON form.
    /// </summary>
    public IEnumerable<AssignedRow>? AssignedRows { get; internal init; }

    /// <summary>Which rows the picks were chosen from.</summary>
    public AnswerSource Source { get; internal init; }

    /// <summary>The solver whose picks these are, or were before polishing.</summary>
    public Solver Solver { get; internal init; }

    /// <summary>
    /// A proven lower bound on <see cref="Value"/> ÷ the best possible on all surviving rows; null where none is known.
    /// </summary>
    public double? AtLeast { get; internal init; }

    /// <summary>
    /// The published bound on the best possible ÷ the expected value, if deletions ignore the answer; else null.
    /// </summary>
    public double? GuaranteeFactor { get; internal init; }

    /// <summary>The minimums that the rows at hand did not allow, or that no search could meet.</summary>
    public IReadOnlyList<UnmetMinimum> Unmet { get; internal init; } = [];

    /// <summary>How many ids were deleted or excluded since the summary was made.</summary>
    public int DeletionsUsed { get; internal init; }

    /// <summary>How many deletions the summary was made to survive.</summary>
    public int DeletionBudget { get; internal init; }

    /// <summary>Whether <see cref="GuaranteeFactor"/> still applies.</summary>
    public bool WithinBudget => DeletionsUsed <= DeletionBudget;

    /// <summary>Names the summary that answered; null if all rows did.</summary>
    public string? Version { get; internal init; }

    /// <summary>What whoever asked should know before relying on the answer, in sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>Those of them that doubt the recipe, in words that name no row, and so may be stored.</summary>
    internal IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The answer as the command and the service give it.</summary>
    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            writer.WriteStartObject();
            WriteProperties(writer);
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    internal Answer WithWarnings(IEnumerable<string> warnings)
    {
        var copy = (Answer)MemberwiseClone();
        copy.Warnings = [.. warnings];
        return copy;
    }

    internal void WriteProperties(Utf8JsonWriter writer)
    {
        writer.WriteStartArray("items");
        foreach (var item in Items)
        {
            writer.WriteStartObject();
            writer.WriteString("id", item.Id);
            writer.WriteNumber("gain", item.Gain);
            if (item.Represents is { } represents)
            {
                writer.WriteNumber("represents", represents);
            }

            writer.WriteStartObject("fields");
            foreach (var (name, value) in item.Fields)
            {
                writer.WriteString(name, value);
            }

            writer.WriteEndObject();
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteNumber("value", Value);
        writer.WriteString("solver", Names.Of(Solver));
        WriteNumberOrNull(writer, "atLeast", AtLeast);
        writer.WriteBoolean("estimated", Estimated);
        WriteNumberOrNull(writer, "cost", Cost);
        WriteNumberOrNull(writer, "costFloor", CostFloor);
        writer.WriteBoolean("optimal", IsOptimal);
        WriteNumberOrNull(writer, "farthest", Farthest);
        WriteNumberOrNull(writer, "unserved", Unserved);
        WriteNumberOrNull(writer, "spent", Spent);
        writer.WriteBoolean("short", IsShort);
        writer.WriteString("source", Names.Of(Source));
        writer.WriteStartObject("guarantee");
        WriteNumberOrNull(writer, "factor", GuaranteeFactor);
        writer.WriteBoolean("withinBudget", WithinBudget);
        writer.WriteEndObject();
        writer.WriteStartObject("deletions");
        writer.WriteNumber("used", DeletionsUsed);
        writer.WriteNumber("budget", DeletionBudget);
        writer.WriteEndObject();
        writer.WriteString("version", Version);
        WriteUnmet(writer);
        writer.WriteStartArray("warnings");
        foreach (var warning in Warnings)
        {
            writer.WriteStringValue(warning);
        }

        writer.WriteEndArray();
    }

    private void WriteUnmet(Utf8JsonWriter writer)
    {
        writer.WriteStartArray("unmet");
        foreach (var minimum in Unmet)
        {
            writer.WriteStartObject();
            writer.WriteString("column", minimum.Column);
            writer.WriteString("group", minimum.Group);
            writer.WriteNumber("min", minimum.Minimum);
            writer.WriteNumber("picked", minimum.Picked);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private static void WriteNumberOrNull(Utf8JsonWriter writer, string name, double? number)
    {
        if (number is { } value)
        {
            writer.WriteNumber(name, value);
        }
        else
        {
            writer.WriteNull(name);
        }
    }
}
