namespace Understudy.Solvers;

/// <summary>
/// A point of the matroid polytope, with the independent sets that it was moved towards, which rounding needs.
/// </summary>
internal sealed class FractionalSet(Instance instance)
{
    /// <summary>1/δ.</summary>
    public const int Steps = 100;

    private readonly int[] stepsWith = new int[instance.Rows.Length];

    /// <summary>The chance of each of the instance's rows, by its place among them.</summary>
    public double[] Shares { get; } = new double[instance.Rows.Length];

    public List<int[]> Directions { get; } = [];

    public int PlaceOf(int row) => Array.BinarySearch(instance.Rows, row);

    /// <summary>A row's share ÷ its share in the mean of the directions: below 1 after measured steps.</summary>
    public double KeepChance(int row) => Shares[PlaceOf(row)] * Steps / stepsWith[PlaceOf(row)];

    /// <summary>Moves by δ towards the heaviest independent set.</summary>
    public void StepTowards(double[] weights, bool measured)
    {
        instance.Cancellation.ThrowIfCancellationRequested();
        var byWeight = Enumerable
            .Range(0, weights.Length)
            .Where(place => weights[place] > 0)
            .OrderByDescending(place => weights[place]);
        var direction = instance.Matroid.Basis(byWeight.Select(place => instance.Rows[place]));
        Directions.Add(direction);
        foreach (var place in direction.Select(PlaceOf))
        {
            stepsWith[place]++;
            Shares[place] = measured ? Shares[place] + ((1 - Shares[place]) / Steps) : (double)stepsWith[place] / Steps;
        }
    }
}
