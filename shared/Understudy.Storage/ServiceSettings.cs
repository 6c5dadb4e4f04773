using System.Globalization;

namespace Understudy.Storage;

/// <summary>The optional app settings, each named as its property.</summary>
internal sealed record ServiceSettings
{
    /// <summary>How long a deletion waits for others to share its purge.</summary>
    public int PurgeDelaySeconds { get; init; } = 2;

    /// <summary>The memory in which a worker keeps shards, build values and summaries.</summary>
    public int CacheMegabytes { get; init; } = 768;

    /// <summary>How long a finished orchestration's history is kept.</summary>
    public int HistoryMinutes { get; init; } = 60;

    /// <summary>How long an orchestration may go without finishing a step before another replaces it.</summary>
    public int StuckMinutes { get; init; } = 45;

    /// <summary>The most rows in a shard.</summary>
    public int ShardRows { get; init; } = 65_536;

    public static ServiceSettings Read(Func<string, string?> setting)
    {
        int Number(string name, int otherwise, int least) =>
            setting(name) switch
            {
                null or "" => otherwise,
                var text when int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least =>
                    value,
                var text => throw new InvalidInputException(
                    $"The setting {name} must be a whole number of at least {least}, not '{text}'."
                ),
            };

        var defaults = new ServiceSettings();
        return new()
        {
            PurgeDelaySeconds = Number(nameof(PurgeDelaySeconds), defaults.PurgeDelaySeconds, 0),
            CacheMegabytes = Number(nameof(CacheMegabytes), defaults.CacheMegabytes, 0),
            HistoryMinutes = Number(nameof(HistoryMinutes), defaults.HistoryMinutes, 0),
            StuckMinutes = Number(nameof(StuckMinutes), defaults.StuckMinutes, 1),
            ShardRows = Number(nameof(ShardRows), defaults.ShardRows, 1),
        };
    }
}
