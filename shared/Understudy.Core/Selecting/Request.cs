using Understudy.Primitives;
using Understudy.Recipes;

namespace Understudy.Selecting;

/// <summary>What one caller asks of a summary or of the data.</summary>
/// <param name="Gone">The keys of the rows that are deleted or excluded.</param>
/// <param name="DeletionsUsed">How many ids that is since the summary was made, held by it or not.</param>
internal sealed record Request(IReadOnlySet<ulong> Gone, int DeletionsUsed)
{
    /// <summary>In place of the recipe's.</summary>
    public Solver? Solver { get; init; }

    /// <summary>Ids to pick beside the recipe's.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>Beside the recipe's.</summary>
    public IReadOnlyList<Condition> Where { get; init; } = [];

    public int? Size { get; init; }

    public IProgress<double>? Progress { get; init; }

    /// <summary>Is told of each plan before it is carried out.</summary>
    public Action<Plan>? OnPlan { get; init; }

    /// <summary>A deletion wins over keeping.</summary>
    public IEnumerable<string> KeptSurvivors => Keep.Where(id => !Gone.Contains(Hashing.Key(id)));

    public static Request Of(SelectOptions options)
    {
        var gone = KeysOf(options.Exclude ?? []);
        return new(gone, gone.Count)
        {
            Solver = options.Solver,
            Keep =
            [
                .. (options.Keep ?? []).Select(id =>
                    id ?? throw new ArgumentException("An id is null.", nameof(options))
                ),
            ],
            Where =
            [
                .. (options.Where ?? []).Select(filter =>
                    filter?.Condition ?? throw new ArgumentException("A filter is null.", nameof(options))
                ),
            ],
            Size = options.Size,
            Progress = options.Progress,
            OnPlan = options.OnPlan is { } tell ? plan => tell(plan.ToString()) : null,
        };
    }

    public static HashSet<ulong> KeysOf(IEnumerable<string> ids)
    {
        var keys = new HashSet<ulong>();
        foreach (var id in ids)
        {
            keys.Add(Hashing.Key(id ?? throw new ArgumentException("An id is null.", nameof(ids))));
        }

        return keys;
    }
}
