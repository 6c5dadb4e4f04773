using System.Net;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Understudy.Primitives;
using Understudy.Rows;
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

    /// <summary>
    /// The keys of the ids in a body whose only property is <paramref name="property"/>. An empty body has none.
    /// </summary>
    public static async Task<HashSet<ulong>> KeysAsync(
        this HttpRequest request,
        string property,
        CancellationToken cancel
    )
    {
        var expected = $$"""The body must be { "{{property}}": ["id", …] }""";
        var text = await request.TextAsync(ServiceLimits.JsonBodyBytes, cancel);
        try
        {
            return text.Length == 0 ? [] : KeysOf(Encoding.UTF8.GetBytes(text), property, expected);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var place = error is JsonException json
                ? $" at line {json.LineNumber + 1}, byte {json.BytePositionInLine + 1}"
                : "";
            throw new InvalidInputException($"{expected}, but it is not valid JSON{place}.");
        }
    }

    private static HashSet<ulong> KeysOf(byte[] body, string property, string expected)
    {
        var json = new Utf8JsonReader(body);
        var (keys, count) = (new HashSet<ulong>(), 0);
        Require(json.Read() && json.TokenType == JsonTokenType.StartObject, "it is no object");
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            Require(json.ValueTextEquals(property), "it has another key");
            Require(json.Read() && json.TokenType == JsonTokenType.StartArray, $"\"{property}\" is no list");
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                if (++count > ServiceLimits.IdsInRequest)
                {
                    throw new InvalidInputException(
                        $"A request may name up to {ServiceLimits.IdsInRequest} ids. Send the rest in another."
                    );
                }

                // A whole number has one spelling. 1.0 or 1e3 might miss the id that was meant, and a deletion must not
                // miss.
                var isWhole = json.TokenType == JsonTokenType.Number && !json.ValueSpan.ContainsAny(".eE"u8);
                Require(isWhole || json.TokenType == JsonTokenType.String, "an id is neither text nor a whole number");
                keys.Add(json.ValueIsEscaped ? Hashing.Key(json.GetString()) : Hashing.Key(json.ValueSpan));
            }
        }

        Require(!json.Read(), "more follows it");
        return keys;

        void Require(bool condition, string otherwise)
        {
            if (!condition)
            {
                throw new InvalidInputException($"{expected}, but {otherwise}.");
            }
        }
    }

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
