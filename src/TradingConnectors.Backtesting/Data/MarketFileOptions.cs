using System.Globalization;

namespace TradingConnectors.Backtesting;

/// <summary>Which markets to read from files, and how to read what a file leaves open.</summary>
public sealed record MarketFileOptions
{
    /// <summary>The markets to read, in any letter case. By default all are read.</summary>
    public IReadOnlyList<string> TradingPairs { get; init; } = [];

    /// <summary>The exchange to read, by Tardis's name for it, such as <c>dydx-v4</c>. Needed if the files hold one pair from two exchanges.</summary>
    public string? Exchange { get; init; }

    /// <summary>The pair that the events get in place of their own. The files, or those selected from them, must hold one market.</summary>
    public string? TradingPair { get; init; }

    /// <summary>
    /// Which end of a candle its time stands for. By default it is the open, unless the column is named for the close or the time is
    /// the last instant of an interval, such as 11:59:59.999.
    /// </summary>
    public CandleStamp? CandleStamp { get; init; }

    /// <summary>How long a candle lasts. By default this is taken from a file's first 100 candles.</summary>
    public TimeSpan? CandleInterval { get; init; }

    /// <summary>
    /// A .NET format for the times in tables, such as <c>dd/MM/yyyy HH:mm</c>, or for their dates alone. A time in another form is
    /// read as usual. By default a date that could be day-first or month-first is refused, unless another in the file decides.
    /// </summary>
    public string? DateFormat { get; init; }

    /// <summary>The decimal separator in tables: a point or a comma. By default each file's numbers decide.</summary>
    public char? DecimalSeparator { get; init; }

    /// <summary>How long a market may go without a book before that counts as a gap. The default is 30 seconds.</summary>
    public TimeSpan MaxSilence { get; init; } = TimeSpan.FromSeconds(30);

    internal void Validate()
    {
        var year = TimeSpan.FromDays(366);
        Require(TradingPairs is not null && !TradingPairs.Any(string.IsNullOrWhiteSpace), "TradingPairs cannot be null or hold a blank pair.");
        Require(TradingPair is null || !string.IsNullOrWhiteSpace(TradingPair), "TradingPair cannot be blank.");
        Require(CandleStamp is null || Enum.IsDefined(CandleStamp.Value), "CandleStamp must be Open or Close.");
        Require(CandleInterval is null || (CandleInterval > TimeSpan.Zero && CandleInterval <= year), "CandleInterval must be positive, and at most a year.");
        Require(DateFormat is null || IsDateFormat(DateFormat), "DateFormat must be a .NET date format with a year, a month and a day, such as dd/MM/yyyy.");
        Require(DecimalSeparator is null or '.' or ',', "DecimalSeparator must be a point or a comma.");
        Require(MaxSilence > TimeSpan.Zero && MaxSilence <= year, "MaxSilence must be positive, and at most a year.");
    }

    // A format without a part of the date would take that part from today's.
    private static bool IsDateFormat(string format)
    {
        var example = new DateTime(2001, 2, 3, 4, 5, 6, DateTimeKind.Utc);
        try
        {
            var text = example.ToString(format, CultureInfo.InvariantCulture);
            return DateTime.ParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal).Date == example.Date;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    private static void Require(bool isMet, string message)
    {
        if (!isMet)
        {
            throw new ArgumentException(message);
        }
    }
}
