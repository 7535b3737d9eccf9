using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace TradingConnectors.Backtesting;

/// <summary>The axes of a <see cref="TimeChart"/>, with round steps and labels that fit its fixed margins.</summary>
internal static class ChartAxes
{
    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;
    private const double Year = 365.25 * Day;

    private static readonly OxyColor GridColor = OxyColor.FromArgb(46, 125, 135, 150);
    private static readonly double[] RoundSteps = [1, 2, 5, 10];

    private static readonly double[] TimeSteps =
    [
        1, 2, 5, 10, 15, 30, Minute, 2 * Minute, 5 * Minute, 10 * Minute, 15 * Minute, 30 * Minute, Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour,
        Day, 2 * Day, 4 * Day, 7 * Day, 14 * Day, Year / 12, Year / 6, Year / 4, Year / 2, Year, 2 * Year, 5 * Year,
    ];

    /// <summary>A time's place on the axis, in Unix seconds.</summary>
    public static double X(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;

    public static Axis Time(DateTimeOffset start, DateTimeOffset end, int maxLabels)
    {
        var length = Math.Max(1, (end - start).TotalSeconds);
        var step = TimeSteps.FirstOrDefault(each => length / each <= maxLabels, length / maxLabels);

        // The margin keeps a marker at either end whole.
        return Create(AxisPosition.Bottom, X(start) - (length * 0.01), X(start) + (length * 1.01), step, seconds => TimeLabel(seconds, step));
    }

    public static Axis Values(double lowest, double highest, int maxLabels)
    {
        var size = Math.Max(Math.Abs(lowest), Math.Abs(highest));
        var range = highest > lowest ? Math.Max(highest - lowest, size * 1e-8) : size > 0 ? size / 100 : 2;
        var power = Math.Pow(10, Math.Floor(Math.Log10(range / maxLabels)));
        var step = power * RoundSteps.FirstOrDefault(each => range / (each * power) <= maxLabels, RoundSteps[^1]);
        var decimals = Math.Clamp(-(int)Math.Floor(Math.Log10(step) + 1e-9), 0, 15);
        var middle = (lowest + highest) / 2;

        // Adding zero turns a negative zero into a plain one.
        return Create(AxisPosition.Left, middle - (range * 0.56), middle + (range * 0.56), step, value => (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture));
    }

    private static string TimeLabel(double seconds, double step)
    {
        // A step of months is their mean length, so a tick lies within a few days of the month's start.
        var isMonthly = step >= Year / 12;
        var unixSeconds = Math.Clamp(Math.Round(seconds + (isMonthly ? 7 * Day : 0)), X(DateTimeOffset.MinValue), X(DateTimeOffset.MaxValue) - 1);
        var time = DateTimeOffset.FromUnixTimeSeconds((long)unixSeconds);
        var format = isMonthly ? "MMM yyyy" : step < Minute ? "HH:mm:ss" : time.TimeOfDay == TimeSpan.Zero ? "d MMM" : "HH:mm";
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    private static LinearAxis Create(AxisPosition position, double minimum, double maximum, double step, Func<double, string> label) => new()
    {
        Position = position,
        Minimum = minimum,
        Maximum = maximum,
        MajorStep = step,
        MinorStep = step,
        LabelFormatter = label,
        TickStyle = TickStyle.None,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = GridColor,
    };
}
