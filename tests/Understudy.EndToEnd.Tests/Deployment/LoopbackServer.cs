using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Understudy.EndToEnd.Tests.Deployment;

internal static class LoopbackServer
{
    /// <summary>Serves on a free port, which the result's one URL names.</summary>
    public static async Task<WebApplication> StartAsync(HttpProtocols protocols, RequestDelegate handle)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = protocols);
                kestrel.Limits.MinRequestBodyDataRate = null;
            });
        var server = builder.Build();
        server.Run(handle);
        await server.StartAsync();
        return server;
    }
}
