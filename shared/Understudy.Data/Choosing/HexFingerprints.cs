using Understudy.Data.Numbers;

namespace Understudy.Data.Choosing;

/// <summary>Tells fingerprints in hex from hashes, padded ids and binary records.</summary>
internal static class HexFingerprints
{
    /// <summary>A hash has one zero in 16 digits.</summary>
    private const double FewestZeros = 0.15;

    /// <summary>Ids and records have a start in common.</summary>
    private const int StartDigits = 8;

    public static bool AreIn(Cells cells, int column, int[] rows)
    {
        var texts = new List<string>();
        foreach (var row in rows)
        {
            if (BitText.IsHex(cells[row, column], BitText.ShortestHex))
            {
                texts.Add(Cell.Text(cells[row, column]));
            }
            else if (!NumberText.IsGap(cells[row, column]))
            {
                return false;
            }
        }

        return texts.Exists(text => text.Any(digit => digit is not ('0' or '1')))
            && texts.TrueForAll(text => text.Length == texts[0].Length)
            && texts.Exists(text => text[..StartDigits] != texts[0][..StartDigits])
            && texts.Average(text => text.AsSpan().Count('0')) > FewestZeros * texts[0].Length;
    }
}
