namespace Understudy;

/// <summary>What one selection asks for. It changes nothing that is stored.</summary>
public sealed class SelectOptions
{
    /// <summary>Ids to leave out. They need not be among the rows.</summary>
    public IEnumerable<string>? Exclude { get; init; }

    /// <summary>The solver to run, in place of the recipe's.</summary>
    public Solver? Solver
    {
        get;
        init =>
            field =
                value is not { } solver || Enum.IsDefined(solver)
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(Solver), value, "There is no such solver.");
    }
}
