using System.Globalization;
using System.Text;
using Understudy.Primitives;

namespace Understudy.Data.Numbers;

/// <summary>Times of day and durations, shown as <c>26:30:00</c>. As a number, each is its seconds.</summary>
internal static class ClockText
{
    public static byte[] CellOf(decimal seconds)
    {
        var span = Math.Abs(seconds);
        var text = string.Create(
            CultureInfo.InvariantCulture,
            $"{(seconds < 0 ? "-" : "")}{Math.Floor(span / 3600):00}:{Math.Floor(span / 60) % 60:00}"
                + $":{span % 60:00.#########}"
        );
        return [Cell.ClockTag, .. Encoding.ASCII.GetBytes(text)];
    }

    public static byte[] CellOf(TimeSpan time) => CellOf((decimal)time.Ticks / TimeSpan.TicksPerSecond);

    public static bool IsClock(ReadOnlySpan<byte> cell) => cell is [Cell.ClockTag, ..];

    public static double SecondsIn(ReadOnlySpan<byte> cell)
    {
        var text = cell[1..].TrimStart((byte)'-');
        var seconds = 0.0;
        foreach (var part in text.Split((byte)':'))
        {
            seconds = (60 * seconds) + NumberText.ValueOf(text[part], DecimalMark.Point);
        }

        return cell is [_, (byte)'-', ..] ? -seconds : seconds;
    }
}
