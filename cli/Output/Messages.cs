using System.Diagnostics;
using System.Text;
using Understudy.Recipes;

namespace Understudy.Cli.Output;

/// <summary>All that goes to standard error: notes, warnings, errors, and the progress of long work.</summary>
internal static class Messages
{
    private static readonly Lock Writing = new();
    private static long lastShown = Stopwatch.GetTimestamp();
    private static int statusLength;

    private static TextWriter Writer =>
        field ??= Console.IsErrorRedirected
            ? new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true }
            : Console.Error;

    public static IProgress<BuildProgress> Progress { get; } = new BuildStatus();

    public static IProgress<double> Selecting { get; } = new SelectionStatus();

    public static void Reading(long rows) => Status($"Reading: {rows:N0} rows");

    public static void Note(string text) => Line(SafeText.Of(Advice.ByFlags(text)));

    public static void Warning(string text) => Line($"warning: {SafeText.Of(Advice.ByFlags(text))}");

    public static void Error(string text) => Line($"error: {SafeText.Of(Advice.ByFlags(text), keepLayout: true)}");

    /// <summary>
    /// On a terminal one line, written over and over; in a log, a line now and then. Quick work shows none.
    /// </summary>
    public static void Status(string text)
    {
        lock (Writing)
        {
            if (
                Stopwatch.GetElapsedTime(lastShown).TotalSeconds
                >= (
                    Console.IsErrorRedirected ? 10
                    : statusLength > 0 ? 0.1
                    : 0.5
                )
            )
            {
                lastShown = Stopwatch.GetTimestamp();
                Write(Console.IsErrorRedirected ? text + Environment.NewLine : $"\r{text.PadRight(statusLength)}");
                statusLength = Console.IsErrorRedirected ? 0 : Math.Max(statusLength, text.Length);
            }
        }
    }

    public static void ClearStatus()
    {
        lock (Writing)
        {
            if (statusLength > 0)
            {
                Write($"\r{new string(' ', statusLength)}\r");
                statusLength = 0;
            }
        }
    }

    private static void Line(string text)
    {
        lock (Writing)
        {
            ClearStatus();
            Write(text + Environment.NewLine);
        }
    }

    private static void Write(string text)
    {
        try
        {
            Writer.Write(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Standard error is full or closed. There is nowhere to say so, and the result may still be written.
        }
    }

    private sealed class SelectionStatus : IProgress<double>
    {
        public void Report(double value) => Status($"Selecting: {100 * value:F0}%");
    }

    private sealed class BuildStatus : IProgress<BuildProgress>
    {
        public void Report(BuildProgress value)
        {
            var levels = value.Levels > 0 ? $", {value.LevelsClosed} of {value.Levels} levels" : "";
            Status($"Summarizing: {100 * value.Fraction:F0}% ({value.Stage}{levels})");
        }
    }
}
