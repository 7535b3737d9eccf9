using static System.FormattableString;

namespace TradingConnectors.Backtesting.Tests.Data;

public sealed class CandleFileTests : IDisposable
{
    private static readonly string[] TwoHours = ["3600 UNNAMED-USD candle from 0 2 4 1 3 10", "7200 UNNAMED-USD candle from 3600 2 4 1 3 10"];

    private readonly DataFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("timestamp", "1735689600", "1735693200")]
    [InlineData("timestamp", "1735689600000.0", "1735693200000.0")]
    [InlineData("timestamp", "1735689600000000000", "1735693200000000000")]
    [InlineData("timestamp", "1.735689600000E+12", "1.735693200000E+12")]
    [InlineData("timestamp", "2025-01-01 00:00:00.000000", "2025-01-01T01:00:00Z")]
    [InlineData("timestamp", "2025-01-01 05:30:00+05:30", "2024-12-31 20:00:00 -0500")]
    [InlineData("Date (UTC)", "2025/01/01 0:00", "2025.01.01 01:00 UTC")]
    [InlineData("Date", "1 Jan 2025", "01-Jan-25 01:00")]
    [InlineData("Date", "\"January 1, 2025 12:00 AM\"", "\"Jan 1, 2025, 1:00:00 am\"")]
    [InlineData("Date", "1/1/25 0:00", "01.01.2025 01:00")]
    [InlineData("", "20250101", "2025-01-01 01:00")]
    [InlineData("<DATE>,<TIME>", "2025.01.01,00:00:00", "2025.01.01,01:00:00")]
    [InlineData("date,time", "2025-01-01,1735689600", "2025-01-01,1735693200")]
    [InlineData("t", "1735693199999", "1735696799999")]
    [InlineData("time", "2025-01-01 00:59:59", "2025-01-01 01:59:59")]
    [InlineData("close_time", "1735693200", "1735696800")]
    [InlineData("t,T", "1735689600000,1735693199999", "1735693200000,1735696799999")]
    public void The_usual_spellings_of_a_time_give_the_same_candles(string header, string first, string second)
    {
        Write(header, first, second);

        Assert.Equal(TwoHours, _folder.Events());
    }

    [Fact]
    public void Hyperliquids_capital_T_is_the_close_unless_the_options_say_otherwise()
    {
        _folder.Write("a.csv", "T,o,h,l,c,v\n1735693200000,2,4,1,3,10\n1735696800000,2,4,1,3,10\n");

        Assert.Equal(TwoHours, _folder.Events());
        Assert.StartsWith("7200 UNNAMED-USD candle from 3600", _folder.Events(new() { CandleStamp = CandleStamp.Open })[0]);
    }

    [Fact]
    public void The_options_can_put_the_stamp_at_the_close()
    {
        Write("time", "1735693200", "1735696800");

        Assert.Equal(TwoHours, _folder.Events(new() { CandleStamp = CandleStamp.Close }));
    }

    [Theory]
    [InlineData("dd-MM-yyyy HH:mm")]
    [InlineData("M/d/yyyy h:mm tt")]
    public void A_date_far_down_the_file_decides_whether_the_day_comes_first(string format)
    {
        var times = Enumerable.Range(24, 400).Select(hour => Rows.Start.AddHours(hour)).ToList();
        Write("Date", [.. times.Select(time => time.ToString(format, System.Globalization.CultureInfo.InvariantCulture))]);

        Assert.Equal(times, _folder.Open().Read().Cast<CandleEvent>().Select(next => next.Candle.OpenTime));
    }

    [Theory]
    [InlineData("dd/MM/yyyy HH:mm", 31)]
    [InlineData("dd/MM/yyyy", 31)]
    [InlineData("MM/dd/yyyy", 1)]
    public void An_ambiguous_date_is_refused_until_its_format_is_given(string format, int days)
    {
        Write("Date", "01/02/2025 00:00", "01/02/2025 01:00");

        _folder.AssertRefused(2, "Date is \"01/02/2025 00:00\", which is ambiguous");
        Assert.Equal(Rows.Start.AddDays(days).AddHours(1), _folder.Open(new() { DateFormat = format }).Read().First().ExchangeTime);
    }

    [Theory]
    [InlineData("1.73569E+12", "a spreadsheet may have rounded the time")]
    [InlineData("45658.04", "not a date, or a Unix time of 10, 13, 16 or 19 digits")]
    [InlineData("2025-02-30", "not a date")]
    [InlineData("2025-01-01 03:00 EST", "not a date")]
    [InlineData("25-01-01 03:00", "not a date")]
    [InlineData("2025-01-01 02:00", "the time 2025-01-01T02:00:00Z is repeated")]
    [InlineData("2024-12-31 23:00", "the candles are out of order")]
    [InlineData("2025-01-01 03:30", "does not fit an interval of 3600 s")]
    public void A_bad_time_is_refused_with_its_line_and_cause(string time, string cause)
    {
        Write("time", "2025-01-01 00:00", "2025-01-01 01:00", "2025-01-01 02:00", time);

        _folder.AssertRefused(5, cause);
    }

    [Fact]
    public void One_stray_time_does_not_shorten_every_candle()
    {
        Write("time", [.. Enumerable.Range(0, 30).Select(minute => Invariant($"{1735689600 + (minute * 60) + (minute == 9 ? 30 : 0)}"))]);

        _folder.AssertRefused(11, "does not fit an interval of 60 s");
    }

    [Fact]
    public void Dates_of_both_orders_in_one_file_are_refused()
    {
        Write("time", "13/01/2025", "01/14/2025");

        _folder.AssertRefused(3, "not a date with the day first");
    }

    [Theory]
    [InlineData("2,1,4,3,10", "the high, 1, is below the low, 4")]
    [InlineData("5,4,1,3,10", "the open or the close lies outside")]
    [InlineData("2,4,1,,10", "close is empty")]
    public void An_impossible_candle_is_refused(string values, string cause)
    {
        _folder.Write("a.csv", $"time,open,high,low,close,volume\n1735689600,{values}\n1735693200,2,4,1,3,10\n");

        _folder.AssertRefused(2, cause);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8192)]
    [InlineData(8193)]
    public void Candles_that_run_from_newest_to_oldest_are_read_oldest_first(int count)
    {
        Write("time", [.. Enumerable.Range(0, count).Reverse().Select(minute => Invariant($"{1735689600 + (minute * 60)}"))]);

        Assert.Equal(Enumerable.Range(1, count).Select(minute => Rows.Start.AddMinutes(minute)), _folder.Open().Read().Select(next => next.ExchangeTime));
    }

    [Fact]
    public void The_empty_rows_that_resampling_leaves_are_missing_candles()
    {
        _folder.Write("a.csv", "time,open,high,low,close,volume\n1735689600,2,4,1,3,10\n1735693200,2,4,1,3,10\n1735696800,,,,,0.0\n");

        Assert.Equal(TwoHours, _folder.Events());
    }

    [Fact]
    public void The_three_header_rows_of_yfinance_are_read()
    {
        _folder.Write("a.csv", "Price,Close,High,Low,Open,Volume\nTicker,A,A,A,A,A\nDatetime,,,,,\n2025-01-01 00:00:00+00:00,3,4,1,2,10\n2025-01-01 01:00:00+00:00,3,4,1,2,10\n");

        Assert.Equal(TwoHours, _folder.Events());
    }

    [Fact]
    public void A_single_candle_needs_its_interval_from_the_options_or_the_files_name()
    {
        var path = Write("time", "1735689600");

        _folder.AssertRefused(2, "set the candle interval");
        Assert.Equal(TwoHours[..1], _folder.Events(new() { CandleInterval = TimeSpan.FromHours(1) }));
        File.Move(path, Path.Combine(_folder.Path, "a-1h.csv"));
        Assert.Equal(TwoHours[..1], _folder.Events());
    }

    [Fact]
    public void Downloaded_candles_carry_their_exchange_symbol_and_number_of_trades()
    {
        _folder.Write("a.csv", "exchange,symbol,open_time,close_time,open,high,low,close,volume,trades\nhyperliquid,ETH,2025-01-01T00:00:00Z,2025-01-01T00:05:00Z,2,4,1,3,10,7\n");

        Assert.Equal(["300 ETH-USD candle from 0 2 4 1 3 10"], _folder.Events());
        Assert.Equal(7, _folder.Open().Read().Cast<CandleEvent>().Single().Candle.TradeCount);
        Assert.Equal("hyperliquid", _folder.Open().DescribeMarkets().Single().Exchange);
    }

    [Theory]
    [InlineData("BTC_USDT_USDT-1h-futures.json", "BTC-USDT")]
    [InlineData("XMR_BTC-1h.json", "XMR-BTC")]
    [InlineData("Binance_ethusdt_1h.json", "ETH-USDT")]
    [InlineData("avax-usd.json", "AVAX-USD")]
    [InlineData("hyperliquid-btc-1h.json", "BTC-USD")]
    [InlineData("country CANDLES.json", "UNNAMED-USD")]
    public void Freqtrades_rows_take_their_pair_from_the_files_name(string name, string pair)
    {
        _folder.Write(name, "[\n  [1735689600000, 2.0, 4, 1, 3, 1e1],\n  [\n1735693200000, 2, 4, 1, 3, 10]\n]\n");

        Assert.Equal(TwoHours.Select(line => line.Replace("UNNAMED-USD", pair, StringComparison.Ordinal)), _folder.Events());
    }

    [Theory]
    [InlineData(",[1735693200000,2,4,1", "the file is truncated")]
    [InlineData("", "the file is truncated")]
    [InlineData(",[1735693200000,2,4,1,3]]", "in candle 2, the row is")]
    [InlineData(",[1735693200000,null,4,1,3,1]]", "in candle 2, the open is \"null\"")]
    [InlineData("][]", "more text follows")]
    public void A_broken_list_of_freqtrades_is_refused(string ending, string cause)
    {
        _folder.Write("a-1h.json", $"[[1735689600000,2,4,1,3,10]\n{ending}");

        _folder.AssertRefused(2, cause);
    }

    private string Write(string timeHeader, params string[] times) =>
        _folder.Write("a.csv", $"{timeHeader},open,high,low,close,volume\n{string.Concat(times.Select(time => $"{time},2,4,1,3,10\n"))}");
}
