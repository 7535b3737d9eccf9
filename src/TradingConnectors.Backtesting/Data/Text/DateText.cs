using System.Globalization;
using System.Text.RegularExpressions;

namespace TradingConnectors.Backtesting;

/// <summary>Reads the dates and times that people and programs write. Without a zone they are UTC.</summary>
internal static partial class DateText
{
    private const int MaxLength = 64;
    private const int DigitsInTicks = 7;
    private const int MonthsInYear = 12;
    private const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite;

    private static readonly string[] IsoFormats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];
    private static readonly string[] ClearFormats = ["yyyy M d", "yyyyMMdd", "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "yyyy MMM d", "d MMM yy", "ddd d MMM yyyy", "dddd MMMM d yyyy"];
    private static readonly string[] DayFirstFormats = ["d M yyyy", "d M yy"];
    private static readonly string[] MonthFirstFormats = ["M d yyyy", "M d yy"];

    [GeneratedRegex(
        @"^(?<date>.+?)(?:[T ,]+(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9])(?:[.,](?<fraction>[0-9]{1,9}))?)?\s?(?<half>[AP]M)?\s?(?:Z|UTC|GMT)?(?:(?<sign>[+-])(?<zoneHour>0[0-9]|1[0-4]):?(?<zoneMinute>[0-5][0-9])?)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DateAndClock { get; }

    // With dashes and a short year, the year might just as well come first.
    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?:(?<mark>[/.])(?<second>[0-9]{1,2})\k<mark>(?:[0-9]{2}){1,2}|-(?<second>[0-9]{1,2})-[0-9]{4})(?![0-9])")]
    private static partial Regex YearLast { get; }

    /// <summary>Returns null if the text is not a time from 1970 to 2285.</summary>
    /// <param name="text">A date, with or without a time of day.</param>
    /// <param name="format">The user's format, for all of the text or for its date.</param>
    /// <param name="isDayFirst">Asked when a date could be day-first or month-first.</param>
    public static DateTimeOffset? Parse(ReadOnlySpan<char> text, string? format, Func<bool> isDayFirst)
    {
        if (text.Length > MaxLength)
        {
            return null;
        }

        var isExact = DateTimeOffset.TryParseExact(text, format is null ? IsoFormats : [format], CultureInfo.InvariantCulture, Utc, out var exact);
        var time = isExact ? exact.ToUniversalTime() : ParseParts(text.ToString(), format, isDayFirst);
        return time is { Year: >= 1970 and <= 2285 } ? time : null;
    }

    /// <summary>Whether a date proves that its file has the day first, or the month; null if it proves neither.</summary>
    public static bool? ProvesDayFirst(ReadOnlySpan<char> text) =>
        text.Length <= MaxLength && YearLast.Match(text.ToString()) is { Success: true } parts ? ProvesDayFirst(parts) : null;

    // Nobody writes the month first with points between the numbers.
    private static bool? ProvesDayFirst(Match parts) =>
        parts.Groups["mark"].Value == "." || Number(parts, "first") > MonthsInYear ? true : Number(parts, "second") > MonthsInYear ? false : null;

    private static int Number(Match parts, string name) => parts.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static DateTimeOffset? ParseParts(string text, string? format, Func<bool> isDayFirst)
    {
        var parts = DateAndClock.Match(text);
        if (!parts.Success || ParseDate(parts.Groups["date"].Value, format, isDayFirst) is not { Year: > 1 and < 9999 } date || ParseHour(parts) is not { } hour)
        {
            return null;
        }

        var ticks = long.Parse(parts.Groups["fraction"].Value.PadRight(DigitsInTicks, '0').AsSpan(0, DigitsInTicks), CultureInfo.InvariantCulture);
        var clock = new TimeSpan(hour, Number(parts, "minute"), Number(parts, "second")) + TimeSpan.FromTicks(ticks);
        var zone = new TimeSpan(Number(parts, "zoneHour"), Number(parts, "zoneMinute"), 0);
        return date + clock - (parts.Groups["sign"].Value == "-" ? -zone : zone);
    }

    private static int? ParseHour(Match parts) => (Number(parts, "hour"), parts.Groups["half"].Value.ToUpperInvariant()) switch
    {
        ( < 24 and var hour, "") => hour,
        ( >= 1 and <= 12 and var hour, "AM") => hour % 12,
        ( >= 1 and <= 12 and var hour, "PM") => (hour % 12) + 12,
        _ => null,
    };

    private static DateTimeOffset? ParseDate(string text, string? format, Func<bool> isDayFirst)
    {
        if (format is not null && DateTimeOffset.TryParseExact(text, format, CultureInfo.InvariantCulture, Utc, out var given))
        {
            return given.ToUniversalTime();
        }

        var formats = ClearFormats;
        if (YearLast.Match(text) is { Success: true } parts)
        {
            formats = Number(parts, "first") == Number(parts, "second") || isDayFirst() ? DayFirstFormats : MonthFirstFormats;
        }

        var words = string.Join(' ', text.Split(['-', '/', '.', ',', ' '], StringSplitOptions.RemoveEmptyEntries));
        return DateTimeOffset.TryParseExact(words, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date) ? date : null;
    }
}
