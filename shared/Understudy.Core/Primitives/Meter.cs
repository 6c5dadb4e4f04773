namespace Understudy.Primitives;

/// <summary>What long work tells its progress to, and learns from that it should stop. Any thread may use it.</summary>
internal sealed class Meter
{
    private readonly Action<double> report;

    /// <param name="listener">Gets shares from 0 to 1 that only rise, one at a time.</param>
    public Meter(IProgress<double>? listener, CancellationToken cancellation)
    {
        var guard = new Lock();
        var told = 0.0;
        Cancellation = cancellation;
        report = share =>
        {
            lock (guard)
            {
                if (share > told)
                {
                    told = share;
                    listener?.Report(share);
                }
            }
        };
    }

    private Meter(Action<double> report, CancellationToken cancellation)
    {
        this.report = report;
        Cancellation = cancellation;
    }

    public CancellationToken Cancellation { get; }

    /// <summary>For a step whose own progress fills a part of this one's.</summary>
    public Meter Part(double from, double to) => new(share => report(from + (share * (to - from))), Cancellation);

    public void Report(double share) => report(Math.Min(1, share));
}
