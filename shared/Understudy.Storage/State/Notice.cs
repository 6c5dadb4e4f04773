namespace Understudy.Storage.State;

/// <summary>
/// An error for the status. Its message may quote a row, so a data set that has had a deletion keeps and shows only the
/// other form.
/// </summary>
internal sealed record Notice(string Message, string WithoutData)
{
    public static Notice Of(Exception error) =>
        new((error as InvalidInputException)?.Message ?? Telemetry.Describe(error), Telemetry.Describe(error));

    public Notice After(int deletions) => deletions > 0 ? this with { Message = WithoutData } : this;
}

/// <summary>Why a file stays in the drop box.</summary>
/// <param name="IsNews">Whether nothing has been stored or asked for since.</param>
internal sealed record Refusal(Upload Upload, Notice Notice, bool IsNews);
