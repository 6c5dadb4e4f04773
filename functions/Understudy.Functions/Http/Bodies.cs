using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Understudy.Primitives;
using Understudy.Storage;

namespace Understudy.Functions.Http;

/// <summary>Reads request bodies, within their limits.</summary>
internal static class Bodies
{
    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    /// <summary>A stream that fails once it has given <paramref name="most"/> bytes.</summary>
    public static Stream Limited(this HttpRequest request, long most)
    {
        if (request.ContentLength > most)
        {
            throw new RefusalException(
                HttpStatusCode.RequestEntityTooLarge,
                $"The body is too large: this route takes up to {most >> 20} MiB."
            );
        }

        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = most;
        }

        return request.Body;
    }

    public static async Task<Recipe> RecipeAsync(this HttpRequest request, CancellationToken cancel) =>
        await request.TextAsync(ServiceLimits.RecipeBytes, cancel) is var text && text.Length > 0
            ? Recipe.Parse(text)
            : new Recipe();

    /// <summary>A JSON object with no other keys than these. An empty body stands for an empty object.</summary>
    public static async Task<JsonBody> JsonAsync(
        this HttpRequest request,
        int most,
        string[] keys,
        CancellationToken cancel
    ) => JsonBody.Parse(await request.TextAsync(most, cancel), keys);

    private static async Task<string> TextAsync(this HttpRequest request, int most, CancellationToken cancel)
    {
        try
        {
            using var reader = new StreamReader(request.Limited(most), StrictUtf8, leaveOpen: true);
            return (await reader.ReadToEndAsync(cancel)).Trim();
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidInputException("The body is not UTF-8 text.");
        }
    }
}
