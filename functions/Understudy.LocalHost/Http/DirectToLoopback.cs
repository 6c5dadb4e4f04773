using System.Net;

namespace Understudy.LocalHost.Http;

/// <summary>
/// The machine's proxy, except for loopback: with HTTP_PROXY set, .NET would send it the calls to Azurite too.
/// </summary>
internal sealed class DirectToLoopback(IWebProxy proxy) : IWebProxy
{
    public ICredentials? Credentials
    {
        get => proxy.Credentials;
        set => proxy.Credentials = value;
    }

    public Uri? GetProxy(Uri destination) => destination.IsLoopback ? null : proxy.GetProxy(destination);

    public bool IsBypassed(Uri host) => host.IsLoopback || proxy.IsBypassed(host);
}
