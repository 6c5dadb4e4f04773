using System.Net;
using Understudy.Cli.Output;
using Understudy.LocalHost;
using Understudy.LocalHost.Azurite;

namespace Understudy.Cli.Hosting;

/// <summary><c>understudy serve</c>.</summary>
internal static class ServeCommand
{
    public static int Run(IPEndPoint endPoint, string? dataDirectory, string? storage, bool verbose) =>
        Foreground.Run(async stopping =>
        {
            if (dataDirectory?.Length == 0 || storage?.Length == 0)
            {
                throw new InvalidInputException($"{(storage?.Length == 0 ? "--storage" : "--data-dir")} is empty.");
            }

            var options = new ServeOptions(endPoint, Path.GetFullPath(dataDirectory ?? UserFolders.Data), storage)
            {
                Log = verbose ? LogDetail.Everything : LogDetail.Usual,
            };
            await using var service = await LocalService.StartAsync(options, Messages.Note, stopping);
            if (storage is null)
            {
                Screen.Line(
                    $"The data is in {options.DataDirectory}; "
                        + $"{AzuriteServer.ConnectionFileName} there opens its storage."
                );
            }
            else if (dataDirectory is not null)
            {
                Messages.Warning("--data-dir is not used, as --storage says where the data is.");
            }

            Screen.Line($"Understudy is serving at {service.Address} (Ctrl+C stops it).");
            await service.RunAsync(stopping);
        });
}
