namespace Understudy;

/// <summary>What one selection asks for. It changes nothing that is stored.</summary>
public sealed class SelectOptions
{
    /// <summary>Ids to leave out. They need not be among the rows.</summary>
    public IEnumerable<string>? Exclude { get; init; }

    /// <summary>
    /// Ids that must be picked. They count toward every limit and need not pass a filter. Leaving an id out wins over
    /// keeping it.
    /// </summary>
    public IEnumerable<string>? Keep { get; init; }

    /// <summary>Filters that every other pick must pass. The rows that fail them are still served.</summary>
    public IEnumerable<Filter>? Where { get; init; }

    /// <summary>The most picks, up to the constraint's size.</summary>
    public int? Size
    {
        get;
        init =>
            field = value is null or > 0
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Size), value, "It must be at least 1.");
    }

    /// <summary>
    /// Is told, by a selection from data, a rough share of the work done: from 0 to 1, and on any thread.
    /// </summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The solver to run, in place of the recipe's. Its set is not polished.</summary>
    public Solver? Solver
    {
        get;
        init =>
            field =
                value is not { } solver || Enum.IsDefined(solver)
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(Solver), value, "There is no such solver.");
    }

    /// <summary>Is told of each plan, in words, before it is carried out.</summary>
    internal Action<string>? OnPlan { get; init; }
}
