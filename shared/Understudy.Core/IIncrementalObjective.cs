namespace Understudy;

/// <summary>
/// A growing set of items that knows what each other item would add to it. See <see cref="Objective.FromIncremental"/>.
/// </summary>
public interface IIncrementalObjective
{
    /// <summary>f(S + item) − f(S), for an item outside the set S. It must leave S as it is.</summary>
    double Gain(int item);

    /// <summary>Puts an item into the set.</summary>
    void Add(int item);
}
