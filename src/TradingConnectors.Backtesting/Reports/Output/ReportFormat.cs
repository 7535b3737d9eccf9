using System.Globalization;
using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>Figures as people read them: rounded, and the same in every culture.</summary>
internal static class ReportFormat
{
    public const string Unknown = "n/a";

    private const int MaxDecimals = 8;

    private static readonly (TimeSpan Length, string Name)[] Units =
        [(TimeSpan.FromDays(1), "d"), (TimeSpan.FromHours(1), "h"), (TimeSpan.FromMinutes(1), "min"), (TimeSpan.FromSeconds(1), "s")];

    /// <summary>Two decimals, or more where a small amount needs them, as a profit in BTC does.</summary>
    public static string Money(decimal? value) => value is { } known ? Significant(known, digits: 3, minDecimals: 2) : Unknown;

    public static string SignedMoney(decimal? value) => Signed(Money(value), value > 0 && IsVisibleMoney(value.Value));

    public static bool IsVisibleMoney(decimal value) => Math.Round(value, MaxDecimals) != 0;

    public static string Amount(decimal value) => value.ToString("#,0.############", CultureInfo.InvariantCulture);

    public static string Percent(decimal? fraction) => fraction is { } known ? $"{Significant(known * 100, digits: Math.Abs(known) < 0.01m ? 2 : 3, minDecimals: 0)}%" : Unknown;

    public static string SignedPercent(decimal? fraction) => Signed(Percent(fraction), fraction > 0);

    public static string BasisPoints(decimal? value) => value?.ToString("+#,0.00;-#,0.00;0.00", CultureInfo.InvariantCulture) ?? Unknown;

    public static string Ratio(double? value) => value?.ToString(Math.Abs(value.Value) < 100 ? "0.00;-0.00;0.00" : "#,0", CultureInfo.InvariantCulture) ?? Unknown;

    public static string Count(long count) => count.ToString("#,0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Code(Enum value) => JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.ToString());

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static string Period(ReportSummary summary) => $"{Time(summary.Start)} to {Time(summary.End)} UTC ({Duration(summary.End - summary.Start)})";

    /// <summary>In the largest unit that it fills, to one decimal.</summary>
    public static string Duration(TimeSpan time)
    {
        var (length, name) = Units.FirstOrDefault(unit => time >= unit.Length, (Length: TimeSpan.FromMilliseconds(1), Name: "ms"));
        return $"{(time / length).ToString("#,0.#", CultureInfo.InvariantCulture)} {name}";
    }

    /// <summary>How Sharpe and Sortino were taken, or why they were not.</summary>
    public static string RatioMethod(ReportContent content) => content switch
    {
        { Periods: null } => "the run is too short",
        { Summary.Sharpe: null } => "all periods were alike",
        { Periods: { } periods } => $"yearly, from {Count(periods.Count)} periods of {Duration(periods.Length)}",
    };

    private static string Signed(string text, bool isPositive) => isPositive ? $"+{text}" : text;

    private static string Significant(decimal value, int digits, int minDecimals)
    {
        if (!IsVisibleMoney(value))
        {
            return 0m.ToString($"N{minDecimals}", CultureInfo.InvariantCulture);
        }

        var needed = digits - 1 - (int)Math.Floor(Math.Log10((double)Math.Abs(value)));
        var optional = Math.Clamp(needed, minDecimals, MaxDecimals) - minDecimals;
        return value.ToString($"#,0.{new string('0', minDecimals)}{new string('#', optional)}", CultureInfo.InvariantCulture);
    }
}
