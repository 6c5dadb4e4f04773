using System.Net;
using Microsoft.AspNetCore.Http;
using Understudy.LocalHost.Http;

namespace Understudy.EndToEnd.Tests.Hosting;

/// <summary>The rules alone: no socket is opened here.</summary>
public sealed class AccessPolicyTests
{
    private const string Key = "a-key-of-enough-length";

    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("192.0.2.1")]
    public void Create_BeyondLoopback_DemandsAKey(string address)
    {
        var error = Assert.Throws<InvalidInputException>(() => new AccessPolicy(IPAddress.Parse(address), "", Key));

        Assert.Contains("needs a key", error.Message);
        Assert.NotNull(new AccessPolicy(IPAddress.Parse(address), Key, null).CheckKey(Request("localhost"), "PutFile"));
    }

    [Theory]
    [InlineData("short", null, "at least 16")]
    [InlineData("a key with spaces in it", null, "ASCII")]
    [InlineData(null, Key, "limits nothing")]
    [InlineData(Key, Key, "limits nothing")]
    public void Create_WithKeysThatGuardNothing_IsRefused(string? key, string? readKey, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<InvalidInputException>(() => new AccessPolicy(IPAddress.Loopback, key, readKey)).Message
        );

    [Theory]
    [InlineData("localhost:7071", true)]
    [InlineData("127.0.0.1:7071", true)]
    [InlineData("[::1]:7071", true)]
    [InlineData("rebound.example:7071", false)]
    [InlineData("localhost.example", false)]
    [InlineData("127.0.0.1.example", false)]
    public void CheckSite_WithoutAKey_TakesOnlyLoopbackNames(string host, bool allowed)
    {
        Assert.Equal(allowed, new AccessPolicy(IPAddress.Loopback, null, null).CheckSite(Request(host)) is null);
        Assert.Null(new AccessPolicy(IPAddress.Loopback, Key, null).CheckSite(Request(host)));
    }

    [Theory]
    [InlineData("POST", "http://localhost:7071", "same-origin", "empty", true)]
    [InlineData("POST", "http://localhost:8080", null, null, false)]
    [InlineData("POST", "https://other.example", null, null, false)]
    [InlineData("POST", "null", null, null, false)]
    [InlineData("POST", null, "cross-site", "document", false)]
    [InlineData("GET", null, "cross-site", "script", false)]
    [InlineData("GET", null, "same-site", "iframe", false)]
    [InlineData("GET", null, "cross-site", "document", true)]
    public void CheckSite_FromABrowser_TakesOnlyItsOwnPageAndLinks(
        string method,
        string? origin,
        string? site,
        string? use,
        bool allowed
    )
    {
        var request = Request("localhost:7071");
        (request.Method, request.Headers.Origin) = (method, origin);
        (request.Headers["Sec-Fetch-Site"], request.Headers["Sec-Fetch-Dest"]) = (site, use);

        Assert.Equal(allowed, new AccessPolicy(IPAddress.Loopback, null, null).CheckSite(request) is null);
    }

    private static HttpRequest Request(string host) =>
        new DefaultHttpContext { Request = { Host = new HostString(host) } }.Request;
}
