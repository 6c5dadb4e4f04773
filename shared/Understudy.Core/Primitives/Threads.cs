using System.Runtime.ExceptionServices;

namespace Understudy.Primitives;

internal static class Threads
{
    /// <summary>
    /// A parallel loop that fails with the body's own exception, that of the lowest index if several fail.
    /// </summary>
    public static void For(int count, Action<int> body, int threads = 0)
    {
        if (count == 1 || threads == 1)
        {
            for (var i = 0; i < count; i++)
            {
                body(i);
            }

            return;
        }

        var failures = new SortedList<int, Exception>();
        Parallel.For(
            0,
            count,
            new() { MaxDegreeOfParallelism = threads > 0 ? threads : Environment.ProcessorCount },
            (i, loop) =>
            {
                try
                {
                    body(i);
                }
                catch (Exception failure)
                {
                    lock (failures)
                    {
                        failures.Add(i, failure);
                    }

                    loop.Break();
                }
            }
        );
        if (failures.Count > 0)
        {
            ExceptionDispatchInfo.Throw(failures.GetValueAtIndex(0));
        }
    }

    /// <summary>Cuts <paramref name="count"/> things into ranges, and hands over each one's start and length.</summary>
    public static void ForRanges(int count, int length, Action<int, int> body) =>
        For((int)(((long)count + length - 1) / length), range =>
            body(range * length, Math.Min(length, count - (range * length)))
        );
}
