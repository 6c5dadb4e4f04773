using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Understudy.LocalHost.Http;

/// <summary>
/// Takes the port before anything slow starts, so that a taken one is reported at once. Early requests wait in its
/// queue.
/// </summary>
internal static class ListenSocket
{
    public static Socket Open(IPEndPoint endPoint)
    {
        try
        {
            var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);
            socket.Listen();
            return socket;
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            throw new HostingException(
                $"Port {endPoint.Port} is in use. Stop what listens there, or choose another with --port.",
                error
            );
        }
        catch (SocketException error)
        {
            throw new HostingException($"Cannot listen on {endPoint}: {error.Message}.", error);
        }
    }
}
