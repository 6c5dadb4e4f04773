using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;

namespace Understudy.Cli.Hosting;

/// <summary>
/// The commands that run the service. This class names no type of the host, so that other commands load none of it.
/// </summary>
internal static class HostingCommands
{
    private const int UsualPort = 7071;

    public static IEnumerable<Command> All() => [Serve(), Demo()];

    private static Command Serve()
    {
        var port = PortOption($"The port to listen on; 0 takes a free one. [default: {UsualPort}]");
        var address = new Option<IPAddress>("--address")
        {
            Description =
                "The IP address to listen on. Any but loopback needs a key in UNDERSTUDY_KEY. [default: 127.0.0.1]",
            CustomParser = ParseAddress,
        };
        var dataDirectory = new Option<string>("--data-dir")
        {
            Description = "Where to keep the data. [default: a folder of the user's]",
        };
        var storage = new Option<string>("--storage")
        {
            Description = "The connection string of a storage account to use, instead of starting Azurite.",
        };
        var verbose = new Option<bool>("--verbose")
        {
            Description = "Also log what the triggers and the Durable engine do.",
        };
        var command = new Command("serve", "Run the HTTP service and its web page on this machine.")
        {
            port,
            address,
            dataDirectory,
            storage,
            verbose,
        };
        command.SetAction(given =>
            ServeCommand.Run(
                new IPEndPoint(given.GetValue(address) ?? IPAddress.Loopback, given.GetValue(port) ?? UsualPort),
                given.GetValue(dataDirectory),
                given.GetValue(storage),
                given.GetValue(verbose)
            )
        );
        return command;
    }

    private static Command Demo()
    {
        var port = PortOption("The port of the page. [default: a free one]");
        var command = new Command(
            "demo",
            "Summarize a sample of airports on the service, delete picks, and see them replaced."
        )
        {
            port,
        };
        command.SetAction(given => DemoCommand.Run(given.GetValue(port) ?? 0));
        return command;
    }

    private static Option<int?> PortOption(string description) =>
        new("--port")
        {
            Description = description,
            CustomParser = result =>
            {
                if (!ushort.TryParse(result.Tokens[0].Value, out ushort port))
                {
                    result.AddError("--port must be a number from 0 to 65535.");
                }

                return port;
            },
        };

    private static IPAddress? ParseAddress(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (!IPAddress.TryParse(text == "localhost" ? "127.0.0.1" : text, out var address))
        {
            result.AddError("--address must be an IP address, such as 127.0.0.1 or 0.0.0.0.");
        }

        return address;
    }
}
