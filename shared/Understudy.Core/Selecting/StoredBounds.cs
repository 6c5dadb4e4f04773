using Understudy.Bounds;
using Understudy.Solvers;

namespace Understudy.Selecting;

/// <summary>What a summary stored of the rows that are not at hand, put to one instance.</summary>
internal sealed class StoredBounds(Func<DualBounds> find) : IBound
{
    private readonly Lazy<DualBounds> bounds = new(find);

    public string Description => "the bounds that the summary stored";

    public DualBounds Value => bounds.Value;

    public Proof Prove(Instance instance, Solution solution) => new(Value);
}
