using System.Net;

namespace Understudy.Storage;

/// <summary>A well-formed request that the data set, as it is now, cannot meet.</summary>
internal sealed class RefusalException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status => status;

    public static RefusalException NoDataSet(string name) =>
        new(HttpStatusCode.NotFound, $"There is no data set '{name}'.");
}
