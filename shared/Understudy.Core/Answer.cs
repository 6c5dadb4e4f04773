using System.Buffers;
using System.Text;
using System.Text.Json;
using Understudy.Primitives;

namespace Understudy;

/// <summary>A selection, and what is known of its quality.</summary>
public sealed class Answer
{
    internal Answer() { }

    /// <summary>The picks, in the order picked.</summary>
    public IReadOnlyList<Pick> Items { get; internal init; } = [];

    /// <summary>The objective's value of the picks.</summary>
    public double Value { get; internal init; }

    /// <summary>The solver whose picks these are.</summary>
    public Solver Solver { get; internal init; }

    /// <summary>
    /// A proven lower bound on <see cref="Value"/> ÷ the best possible on all surviving rows; null where none is known.
    /// </summary>
    public double? AtLeast { get; internal init; }

    /// <summary>
    /// The published bound on the best possible ÷ the expected value, if deletions ignore the answer; else null.
    /// </summary>
    public double? GuaranteeFactor { get; internal init; }

    /// <summary>How many ids were deleted or excluded since the summary was made.</summary>
    public int DeletionsUsed { get; internal init; }

    /// <summary>How many deletions the summary was made to survive.</summary>
    public int DeletionBudget { get; internal init; }

    /// <summary>Whether <see cref="GuaranteeFactor"/> still applies.</summary>
    public bool WithinBudget => DeletionsUsed <= DeletionBudget;

    /// <summary>Names the summary that answered; null if all rows did.</summary>
    public string? Version { get; internal init; }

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

    internal void WriteProperties(Utf8JsonWriter writer)
    {
        writer.WriteStartArray("items");
        foreach (var item in Items)
        {
            writer.WriteStartObject();
            writer.WriteString("id", item.Id);
            writer.WriteNumber("gain", item.Gain);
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
        writer.WriteStartObject("guarantee");
        WriteNumberOrNull(writer, "factor", GuaranteeFactor);
        writer.WriteBoolean("withinBudget", WithinBudget);
        writer.WriteEndObject();
        writer.WriteStartObject("deletions");
        writer.WriteNumber("used", DeletionsUsed);
        writer.WriteNumber("budget", DeletionBudget);
        writer.WriteEndObject();
        writer.WriteString("version", Version);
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
