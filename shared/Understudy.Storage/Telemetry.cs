using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Understudy.Storage;

/// <summary>
/// The service's metrics and log messages. None holds an id, a cell or the message of an exception that might quote
/// one.
/// </summary>
internal static partial class Telemetry
{
    public const string MeterName = "Understudy";

    private static readonly Meter Meter = new(MeterName);

    public static Histogram<double> BuildTime { get; } =
        Meter.CreateHistogram<double>(
            "understudy.build.duration",
            "s",
            "From the start of a build until its summary is current."
        );

    public static Histogram<double> AnswerTime { get; } =
        Meter.CreateHistogram<double>(
            "understudy.answer.duration",
            "s",
            "A selection or deletion, with its storage requests."
        );

    public static Gauge<double> BudgetUsed { get; } =
        Meter.CreateGauge<double>(
            "understudy.budget.used",
            "1",
            "Lasting deletions since the build, as a share of the budget."
        );

    public static KeyValuePair<string, object?> DataSet(string name) => new("dataset", name);

    /// <summary>What may be said of an exception anywhere.</summary>
    public static string Describe(Exception error) =>
        error switch
        {
            InvalidInputException invalid => invalid.WithoutData,
            RefusalException refusal => refusal.Message,
            Azure.RequestFailedException failed => $"Storage answered {failed.Status} {failed.ErrorCode}.",
            _ => $"An unexpected {error.GetType().Name}.",
        };

    public static void Failed(this ILogger logger, string work, Exception error) =>
        Failed(logger, work, Describe(error), error.StackTrace);

    [LoggerMessage(LogLevel.Information, "Built '{Name}' from {Rows} rows in {Seconds:0.0} s.")]
    public static partial void Built(this ILogger logger, string name, long rows, double seconds);

    [LoggerMessage(LogLevel.Information, "'{Name}' cannot use its input: {Cause}")]
    public static partial void Refused(this ILogger logger, string name, string cause);

    [LoggerMessage(LogLevel.Warning, "Replaced the orchestration of '{Name}', which had stopped.")]
    public static partial void Healed(this ILogger logger, string name);

    [LoggerMessage(LogLevel.Warning, "Ignored an upload whose path is not <data set>/<file>.")]
    public static partial void IgnoredUpload(this ILogger logger);

    [LoggerMessage(LogLevel.Error, "{Work} failed. {Cause} {Stack}")]
    private static partial void Failed(ILogger logger, string work, string cause, string? stack);
}
