using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Understudy.Recipes;
using Understudy.Storage;

namespace Understudy.Functions.Http;

/// <summary>Turns a route's work into its reply, or into a problem document that names the cause.</summary>
internal sealed class Replies(ILogger<Replies> logger)
{
    public static IResult Json<T>(T value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, JsonSerializerOptions.Web, statusCode: status);

    /// <param name="more">Writes the route's own keys.</param>
    public static IResult Of(Answer answer, Action<Utf8JsonWriter>? more = null)
    {
        var buffer = new ArrayBufferWriter<byte>(8192);
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            answer.WriteProperties(json);
            more?.Invoke(json);
            json.WriteEndObject();
        }

        return Results.Bytes(buffer.WrittenMemory, "application/json; charset=utf-8");
    }

    public async Task<IResult> ToAsync(HttpRequest request, Func<CancellationToken, Task<IResult>> work)
    {
        // A cached answer could show a row after its deletion.
        var headers = request.HttpContext.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        try
        {
            return await work(request.HttpContext.RequestAborted);
        }
        catch (InvalidInputException error)
        {
            return Results.Problem(Advice.ByRecipe(error.Message), statusCode: StatusCodes.Status400BadRequest);
        }
        catch (RefusalException error)
        {
            return Results.Problem(error.Message, statusCode: (int)error.Status);
        }
        catch (BadHttpRequestException error)
        {
            return Results.Problem(error.Message, statusCode: error.StatusCode);
        }
        catch (Exception error)
            when (StorageAccount.IsOutage(error) || request.HttpContext.RequestAborted.IsCancellationRequested)
        {
            headers.RetryAfter = "2";
            return Results.Problem(
                "Storage cannot be reached. Repeat the request shortly.",
                statusCode: StatusCodes.Status503ServiceUnavailable
            );
        }
        catch (Exception error)
        {
            logger.Failed("A request", error);
            return Results.Problem(Telemetry.Describe(error), statusCode: StatusCodes.Status500InternalServerError);
        }
    }
}
