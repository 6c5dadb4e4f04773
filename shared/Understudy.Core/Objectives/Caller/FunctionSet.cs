namespace Understudy.Objectives;

/// <summary>
/// A plain f(S) as an incremental objective. Each call gets a list of its own, and none gets the empty set.
/// </summary>
internal sealed class FunctionSet(Func<IReadOnlyList<int>, double> function) : IIncrementalObjective
{
    private readonly List<int> members = [];
    private double? value = 0;
    private (int Item, double? Value) last;

    public double Gain(int item)
    {
        value ??= function(members.ToArray());
        last = (item, function([.. members, item]));
        return last.Value.Value - value.Value;
    }

    public void Add(int item)
    {
        members.Add(item);
        value = last.Item == item ? last.Value : null;
        last = default;
    }
}
