using Understudy.Bounds;
using Understudy.Selecting;

namespace Understudy.Core.Tests.Selecting;

/// <summary>An answer with its plan, and with its bounds as they are before any picks are set against them.</summary>
/// <param name="IsForASample">Whether the bounds are for other rows than the answer's numbers.</param>
internal sealed record Proved(Answer Answer, string Plan, DualBounds Bounds, bool IsForASample)
{
    public static Proved By(Source source, SelectOptions options)
    {
        var request = Request.Of(options);
        var solved = Selector.Solve(source, request, default);
        var proof = solved.Plan.Bound.Prove(solved.Plan.Instance, solved.Solution);
        return new(AnswerBuilder.Of(solved), solved.Plan.ToString(), proof.Bounds, proof.Sample is not null);
    }
}
