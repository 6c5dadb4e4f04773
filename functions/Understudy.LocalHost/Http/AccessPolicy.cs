using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Understudy.LocalHost.Http;

/// <summary>Who may call the local host. In Azure the Functions host checks keys itself.</summary>
internal sealed class AccessPolicy
{
    public const string KeyHeader = "x-functions-key";
    public const string KeyVariable = "UNDERSTUDY_KEY";
    public const string ReadKeyVariable = "UNDERSTUDY_READ_KEY";

    // In Azure the read key is a function key, and so opens this one function.
    public const string ReadFunction = "Selection";

    private const int ShortestKey = 16;

    private readonly byte[]? fullKey;
    private readonly byte[]? readKey;

    public AccessPolicy(IPAddress address, string? key, string? readKey)
    {
        fullKey = Parse(KeyVariable, key);
        this.readKey = Parse(ReadKeyVariable, readKey);
        if (fullKey is null && !IPAddress.IsLoopback(address))
        {
            throw new InvalidInputException(
                $"Other machines can reach {address}, so it needs a key: set {KeyVariable} to a long secret."
            );
        }

        if (this.readKey is not null && (fullKey is null || key == readKey))
        {
            throw new InvalidInputException(
                $"{ReadKeyVariable} limits nothing unless {KeyVariable} is set too, to another secret."
            );
        }
    }

    /// <summary>Refuses what a browser sends on behalf of another site; null if the request may go on.</summary>
    public IResult? CheckSite(HttpRequest request)
    {
        // A site can point its own name at 127.0.0.1, and is then its own origin. It cannot know a key.
        if (fullKey is null && !IsLoopbackName(request.Host.Host))
        {
            return Forbidden(
                "Without a key, the Host header must be localhost or a loopback address. "
                    + $"Set {KeyVariable} to allow others."
            );
        }

        var headers = request.Headers;
        bool otherOrigin = headers.Origin.Count > 0 && !IsOriginOf(headers.Origin.ToString(), request.Host);
        bool otherSite = headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        bool followedLink = HttpMethods.IsGet(request.Method) && headers["Sec-Fetch-Dest"] == "document";
        return otherOrigin || (otherSite && !followedLink)
            ? Forbidden("Requests from other web sites are refused.")
            : null;
    }

    /// <summary>Refuses a request that lacks the key for its route; null if it may go on.</summary>
    public IResult? CheckKey(HttpRequest request, string function)
    {
        if (fullKey is null)
        {
            return null;
        }

        byte[] given = Digest(
            request.Headers[KeyHeader].FirstOrDefault() ?? request.Query["code"].FirstOrDefault() ?? ""
        );
        if (CryptographicOperations.FixedTimeEquals(given, fullKey))
        {
            return null;
        }

        if (CryptographicOperations.FixedTimeEquals(given, readKey))
        {
            return function == ReadFunction ? null : Forbidden("This key can only read selections.");
        }

        return Results.Problem(
            $"This route needs a valid key in the {KeyHeader} header.",
            statusCode: StatusCodes.Status401Unauthorized
        );
    }

    private static byte[]? Parse(string variable, string? key) =>
        key switch
        {
            null or "" => null,
            { Length: < ShortestKey } => throw new InvalidInputException(
                $"{variable} must have at least {ShortestKey} characters."
            ),
            _ when !key.All(letter => letter is > ' ' and <= '~') => throw new InvalidInputException(
                $"{variable} travels in a header, so it must be ASCII without spaces."
            ),
            _ => Digest(key),
        };

    // Digests have one length, so comparing them tells nothing of the key's.
    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static bool IsLoopbackName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    // The scheme may differ: a proxy in front can end TLS.
    private static bool IsOriginOf(string origin, HostString host) =>
        origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase)
        || origin.Equals($"https://{host}", StringComparison.OrdinalIgnoreCase);

    private static IResult Forbidden(string reason) =>
        Results.Problem(reason, statusCode: StatusCodes.Status403Forbidden);
}
