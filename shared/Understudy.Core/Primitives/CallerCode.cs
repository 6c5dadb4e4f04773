using System.Globalization;

namespace Understudy.Primitives;

/// <summary>The one way into a caller's delegates: one call at a time, with failures that name the items.</summary>
internal sealed class CallerCode
{
    private const int MostNamed = 12;

    private readonly Lock gate = new();
    private readonly AsyncLocal<CancellationToken> cancellation = new();

    public static InvalidInputException Fault(
        string what,
        IReadOnlyList<int> items,
        string problem,
        Exception? inner = null
    )
    {
        var named = string.Join(
            ", ",
            items.Take(MostNamed).Select(item => item.ToString(CultureInfo.InvariantCulture))
        );
        return new(
            $"The {what}, for the items [{named}{(items.Count > MostNamed ? ", …" : "")}], {problem}",
            inner: inner
        );
    }

    /// <summary>
    /// Does <paramref name="work"/> so that each of its calls heeds the token, since one batch of slow calls can take
    /// long.
    /// </summary>
    public T Cancellable<T>(Func<T> work, CancellationToken token)
    {
        var outer = cancellation.Value;
        cancellation.Value = token;
        try
        {
            return work();
        }
        finally
        {
            cancellation.Value = outer;
        }
    }

    /// <param name="what">The delegate's name in an error.</param>
    /// <param name="items">What it is asked about, for an error.</param>
    /// <param name="call">Calls it.</param>
    public T Call<T>(string what, Func<IReadOnlyList<int>> items, Func<T> call)
    {
        lock (gate)
        {
            cancellation.Value.ThrowIfCancellationRequested();
            try
            {
                return call();
            }
            catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
            {
                throw Fault(what, items(), $"threw {failure.GetType().Name}: {failure.Message}", failure);
            }
        }
    }
}
