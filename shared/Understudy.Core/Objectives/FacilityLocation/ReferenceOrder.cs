using Understudy.Kernels;

namespace Understudy.Objectives;

/// <summary>
/// Puts like reference rows together, so that a row serves few <see cref="Strips"/> of them. That changes nothing of f
/// but its rounding.
/// </summary>
internal static class ReferenceOrder
{
    private const int RowsPerCell = 2 * Strips.Width;

    /// <summary>Every row is compared with every cell's centre.</summary>
    private const int MostCells = 1024;

    public static ObjectiveFit Of(ObjectiveSpec spec, ObjectiveFit fit)
    {
        var reference = fit.Reference;
        var term = Array.Find(spec.TermsOver(fit), term =>
            term.Spec is { SumsOverReference: true } leaf && leaf.Type == FacilityLocation.Type
        );
        if (term is null || reference.Count <= RowsPerCell)
        {
            return fit;
        }

        var cells = Math.Min(MostCells, reference.Count / RowsPerCell);
        return fit.Taking(Tour.Of(new Nearness(new(term)), reference.Count, cells).Order);
    }
}
