using Understudy.Problems;

namespace Understudy.Core.Tests.Problems;

public class GuaranteeTests
{
    [Theory]
    [InlineData(Algorithm.Centralized, true, Solver.ContinuousGreedy, 3.582)]
    [InlineData(Algorithm.Centralized, false, Solver.AidedGreedy, 4.597)]
    [InlineData(Algorithm.Streaming, true, Solver.ContinuousGreedy, 5.582)]
    [InlineData(Algorithm.Streaming, false, Solver.AidedGreedy, 9.435)]
    [InlineData(Algorithm.Centralized, true, Solver.Greedy, 4)]
    [InlineData(Algorithm.Exchange, true, Solver.Greedy, 4)]
    public void Factor_AsEpsilonVanishes_IsThePapers(
        Algorithm algorithm,
        bool monotone,
        Solver solver,
        double expected
    ) =>
        Assert.Equal(
            expected,
            Guarantee.Factor(new(algorithm, 10, 5, 1e-9, monotone, solver, 0), solver, false)!.Value,
            0.001
        );

    [Theory]
    [InlineData(Algorithm.Centralized, true, 0.5, Solver.Greedy, false, 19.0)]
    [InlineData(Algorithm.Centralized, true, 0.5, Solver.Greedy, true, 18.164)]
    [InlineData(Algorithm.Centralized, false, 0.3, Solver.TwinGreedy, false, 20.679)]
    [InlineData(Algorithm.Streaming, true, 0.2, Solver.Greedy, false, 11.314)]
    [InlineData(Algorithm.Streaming, true, 0.4, Solver.Greedy, false, 165.2)]
    [InlineData(Algorithm.Streaming, false, 0.3, Solver.TwinGreedy, false, 26.673)]
    [InlineData(Algorithm.Exchange, true, 0.25, Solver.TwinGreedy, false, 8.0)]
    [InlineData(Algorithm.Cascade, true, 0.9, Solver.Greedy, false, 4.0)]
    public void Factor_AtARealEpsilon_FollowsTheFormula(
        Algorithm algorithm,
        bool monotone,
        double epsilon,
        Solver ran,
        bool sizeOnly,
        double expected
    ) =>
        Assert.Equal(
            expected,
            Guarantee.Factor(new(algorithm, 10, 5, epsilon, monotone, null, 0), ran, sizeOnly)!.Value,
            0.001
        );

    [Theory]
    [InlineData(Algorithm.Centralized, false, 0.1, Solver.Greedy)]
    [InlineData(Algorithm.Streaming, false, 0.1, Solver.ContinuousGreedy)]
    [InlineData(Algorithm.Centralized, false, 0.5, Solver.AidedGreedy)]
    [InlineData(Algorithm.Streaming, false, 0.8, Solver.AidedGreedy)]
    [InlineData(Algorithm.Streaming, true, 0.42, Solver.Greedy)]
    [InlineData(Algorithm.Streaming, true, 0.5, Solver.Greedy)]
    [InlineData(Algorithm.Streaming, false, 0.6, Solver.TwinGreedy)]
    [InlineData(Algorithm.Exchange, true, 0.5, Solver.Greedy)]
    [InlineData(Algorithm.Cascade, false, 0.1, Solver.AidedGreedy)]
    public void Factor_WhereNothingIsProved_IsNull(Algorithm algorithm, bool monotone, double epsilon, Solver ran) =>
        Assert.Null(Guarantee.Factor(new(algorithm, 10, 5, epsilon, monotone, ran, 0), ran, true));

    [Fact]
    public void Factor_OfASolverThatPhaseOneWasNotTunedFor_KeepsPhaseOnesGamma()
    {
        var tuned = new Parameters(Algorithm.Streaming, 10, 5, 1e-9, false, Solver.AidedGreedy, 0);
        var untuned = tuned with { Solver = null };

        Assert.Equal((1.746, 1.933), (Swapping.OfStreaming(tuned).Gamma, Swapping.OfStreaming(untuned).Gamma));
        Assert.Equal(9.450, Guarantee.Factor(untuned, Solver.AidedGreedy, false)!.Value, 0.001);
    }
}
