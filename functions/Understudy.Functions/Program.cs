using Azure.Monitor.OpenTelemetry.Exporter;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Understudy.Storage;

namespace Understudy.Functions;

/// <summary>The isolated worker, as Azure and Core Tools start it.</summary>
internal static class Program
{
    private static void Main(string[] args)
    {
        var builder = FunctionsApplication.CreateBuilder(args);
        builder.ConfigureFunctionsWebApplication();
        FilterLogs(builder.Logging);
        builder.Services.AddUnderstudy(builder.Configuration);
        if (!string.IsNullOrEmpty(builder.Configuration["APPLICATIONINSIGHTS_CONNECTION_STRING"]))
        {
            builder
                .Services.AddOpenTelemetry()
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.MeterName))
                .UseFunctionsWorkerDefaults()
                .UseAzureMonitorExporter();
        }

        builder.Build().Run();
    }

    // host.json filters only the host's own log. ASP.NET Core's request log has the address, which can hold a key.
    private static void FilterLogs(ILoggingBuilder logging) =>
        logging
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter(nameof(Understudy), LogLevel.Information)
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None);
}
