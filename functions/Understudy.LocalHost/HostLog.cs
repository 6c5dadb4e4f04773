using Microsoft.Extensions.Logging;

namespace Understudy.LocalHost;

/// <summary>
/// Writes the log to standard error. Of an exception it gives the type and the place: its message may quote a row.
/// </summary>
internal sealed class HostLog(bool verbose) : ILoggerProvider, ILogger
{
    public static void Configure(ILoggingBuilder logging, LogDetail detail) =>
        logging
            .AddProvider(new HostLog(detail == LogDetail.Everything))
            .AddFilter((category, level) => level >= LevelOf(category ?? "", detail));

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        string level = logLevel switch
        {
            >= LogLevel.Error => "error: ",
            LogLevel.Warning => "warning: ",
            _ => "",
        };
        Console.Error.WriteLine(
            $"{DateTime.Now:HH':'mm':'ss} {level}{formatter(state, exception)}{Describe(exception)}"
        );
    }

    public void Dispose() { }

    // ASP.NET Core logs addresses, which can hold a key, and the storage clients log every poll.
    private static LogLevel LevelOf(string category, LogDetail detail) =>
        (category.Split('.'), detail) switch
        {
            ([nameof(Understudy), ..], LogDetail.Warnings) => LogLevel.Warning,
            ([nameof(Understudy), ..], _) => LogLevel.Information,
            (_, not LogDetail.Everything) => LogLevel.None,
            (["Microsoft", "AspNetCore", ..] or ["Azure", ..] or ["DurableTask", ..], _) => LogLevel.Warning,
            _ => LogLevel.Information,
        };

    private string Describe(Exception? error) =>
        error switch
        {
            null => "",
            InvalidInputException invalid => $" {invalid.WithoutData}",
            _ when verbose =>
                $" {error.GetType().Name}{Environment.NewLine}{error.StackTrace}{Describe(error.InnerException)}",
            _ => $" {error.GetType().Name} "
                + error.StackTrace?.Split('\n').FirstOrDefault(frame => frame.Contains(nameof(Understudy)))?.Trim(),
        };
}

internal static partial class HostMessages
{
    [LoggerMessage(LogLevel.Error, "The function {Function} failed:")]
    public static partial void FunctionFailed(this ILogger logger, string function, Exception error);

    [LoggerMessage(
        LogLevel.Warning,
        "The blob and timer triggers have lost their storage, and start again when it answers:"
    )]
    public static partial void ListenersStopped(this ILogger logger, Exception error);
}
