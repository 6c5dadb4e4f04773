using System.Buffers;
using System.CommandLine;
using System.Text.Json;

namespace Understudy.Cli.Output;

/// <summary>The one document that <c>--json</c> puts on standard output.</summary>
internal static class JsonOutput
{
    public static Option<bool> Flag() => new("--json") { Description = "Print one JSON document." };

    public static void Write(Action<Utf8JsonWriter> writeProperties)
    {
        Messages.ClearStatus();
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(new Spout(output), new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    public static void WriteTexts(this Utf8JsonWriter json, string key, IEnumerable<string> texts)
    {
        json.WriteStartArray(key);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    /// <summary>
    /// Passes each buffer on when it is full. Given the stream, the writer would hold the whole document.
    /// </summary>
    private sealed class Spout(Stream output) : IBufferWriter<byte>
    {
        private byte[] buffer = new byte[1 << 16];

        public void Advance(int count) => output.Write(buffer, 0, count);

        public Memory<byte> GetMemory(int sizeHint) => buffer = sizeHint > buffer.Length ? new byte[sizeHint] : buffer;

        public Span<byte> GetSpan(int sizeHint) => GetMemory(sizeHint).Span;
    }
}
