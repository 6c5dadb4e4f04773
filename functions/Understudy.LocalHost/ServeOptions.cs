using System.Net;

namespace Understudy.LocalHost;

/// <summary>Where the local host listens and keeps its data.</summary>
/// <param name="EndPoint">The address to listen on; port 0 takes a free one.</param>
/// <param name="DataDirectory">Where the host's own Azurite keeps its files.</param>
/// <param name="Storage">A connection string to use instead of an Azurite of its own.</param>
internal sealed record ServeOptions(IPEndPoint EndPoint, string DataDirectory, string? Storage = null)
{
    public LogDetail Log { get; init; } = LogDetail.Usual;
}

/// <summary>
/// The app's warnings; also its builds and refusals; also what the triggers and the Durable engine say.
/// </summary>
internal enum LogDetail
{
    Warnings,
    Usual,
    Everything,
}
