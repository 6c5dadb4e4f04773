using System.Globalization;
using Microsoft.AspNetCore.Http;
using Understudy.Storage;

namespace Understudy.Functions.Http;

/// <summary>Reads query strings.</summary>
internal static class Queries
{
    /// <summary>Null if the body is a whole file.</summary>
    public static FilePart? FilePart(this HttpRequest request)
    {
        string? upload = request.Query["upload"];
        string? part = request.Query["part"];
        string? parts = request.Query["parts"];
        if (upload is null && part is null && parts is null)
        {
            return null;
        }

        return
            upload is { Length: > 0 }
            && Count(parts, ServiceLimits.Parts) is { } count
            && Count(part, count) is { } number
            ? new(upload, number, count)
            : throw new InvalidInputException(
                "A part of a file needs ?upload=NAME&part=N&parts=M, "
                    + $"with N from 1 to M and M up to {ServiceLimits.Parts}."
            );
    }

    private static int? Count(string? text, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= most ? count : null;
}
