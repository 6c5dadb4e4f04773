using System.Collections.Frozen;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Net.Http.Headers;

namespace Understudy.Functions.Ui;

/// <summary>
/// Serves the files of this folder: the web page and the OpenAPI description. They hold no data, so they need no key.
/// </summary>
internal static class PageRoutes
{
    private const string Folder = "Ui/";

    // Trusted Types make the browser refuse any text that a script would turn into markup.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; "
        + "trusted-types 'none'";

    private static readonly FrozenDictionary<string, Asset> Assets = typeof(PageRoutes)
        .Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal) && MediaTypeOf(resource) is not null)
        .ToFrozenDictionary(resource => resource[Folder.Length..], Load);

    [Function(nameof(Page))]
    public static IResult Page([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "ui")] HttpRequest request) =>
        Serve(request, "index.html");

    [Function(nameof(PageFile))]
    public static IResult PageFile(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "ui/{file}")] HttpRequest request,
        string file
    ) => Serve(request, file);

    [Function(nameof(OpenApi))]
    public static IResult OpenApi(
        [HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "openapi.json")] HttpRequest request
    ) => Serve(request, "openapi.json");

    private static IResult Serve(HttpRequest request, string file)
    {
        if (!Assets.TryGetValue(file, out var asset))
        {
            return Results.Problem("The page has no such file.", statusCode: StatusCodes.Status404NotFound);
        }

        var headers = request.HttpContext.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
            Policy,
            "nosniff",
            "no-cache"
        );
        headers["Referrer-Policy"] = "no-referrer";
        return Results.Bytes(asset.Bytes, $"{asset.MediaType}; charset=utf-8", entityTag: asset.Tag);
    }

    private static string? MediaTypeOf(string file) =>
        Path.GetExtension(file) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            ".json" when file != $"{Folder}jsconfig.json" => "application/json",
            _ => null,
        };

    private static Asset Load(string resource)
    {
        using var stream = typeof(PageRoutes).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new(
            bytes,
            MediaTypeOf(resource)!,
            new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(bytes), 0, 12)}\"")
        );
    }

    private sealed record Asset(byte[] Bytes, string MediaType, EntityTagHeaderValue Tag);
}
