using System.Text.Json;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class MarketHistoryTests : SandboxRig
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Fact]
    public async Task Candles_of_every_kind_of_market_and_every_interval_are_the_sandboxs_own()
    {
        Setup.Markets.Add(new SandboxMarket { TradingPair = "HYPE/USDC", Price = 20 });
        Setup.SimulatedMarket = true;
        await TradeAsync();

        foreach (var (pair, coin) in new[] { (Eth, "ETH"), ("HYPE/USDC", "@1"), ("xyz:TSLA-USD", "xyz:TSLA") })
        {
            AssertOwn(coin, await Connector.MarketData.GetCandlesAsync(pair, Minute, 600, Token), 600);
        }

        foreach (var interval in Connector.Capabilities.CandleIntervals)
        {
            AssertOwn("BTC", await Connector.MarketData.GetCandlesAsync(Btc, interval, 3, Token), 3);
        }
    }

    [Fact]
    public async Task History_ends_where_the_exchanges_newest_five_thousand_do_and_a_week_is_built_from_days()
    {
        Setup.SimulatedMarket = true;
        await TradeAsync();
        Time.Advance(TimeSpan.FromSeconds(3));

        var minutes = await Connector.MarketData.GetCandlesAsync(Eth, Minute, 6000, Token);
        var week = Assert.Single(await Connector.MarketData.GetCandlesAsync(Eth, TimeSpan.FromDays(7), 1, Token));

        Assert.Equal(4999, minutes.Count);
        Assert.Equal(OtherProgram.Number(Own("ETH", "1w", week.OpenTime, week.OpenTime)[0].Field("h")), week.High);
    }

    [Fact]
    public async Task A_long_funding_history_has_each_hour_once()
    {
        Setup.SimulatedMarket = true;
        await TradeAsync();
        var since = Time.GetUtcNow() - (1000 * Hour);

        var rates = await Connector.MarketData.GetFundingRatesAsync("xyz:TSLA-USD", since, Time.GetUtcNow(), Token);

        var own = Elsewhere.Ask(new InfoRequest("fundingHistory") { Coin = "xyz:TSLA", StartTime = since.ToUnixTimeMilliseconds() }).Rows();
        Assert.Equal(own.Select(row => (row.Field("time").GetInt64(), OtherProgram.Number(row.Field("fundingRate")))), rates.Take(500).Select(rate => (rate.Timestamp.ToUnixTimeMilliseconds(), rate.Rate)));
        Assert.Equal(Enumerable.Range(0, 1000), rates.Select(rate => (int)((rate.Timestamp - since) / Hour)));
    }

    [Fact]
    public async Task A_candle_that_changed_while_the_socket_was_down_closes_with_all_its_trades()
    {
        await TradeAsync();
        await using var candles = Connector.MarketData.WatchCandlesAsync(Eth, Minute, history: 0, Token).GetAsyncEnumerator(Token);
        var next = candles.MoveNextAsync().AsTask();
        await GoLongAsync(1);
        await RunUntilAsync(() => Time.GetUtcNow().Second >= 3);
        await GoLongAsync(1);

        Server.Hyperliquid.DropSockets();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 4, 3010);
        await Elsewhere.TakeAsync(OtherProgram.Eth, Side.Buy, 4, 3010);
        await RunUntilAsync(() => Connector.IsReady && Connector.GetPosition(Eth).Amount == 6);
        Time.Advance(TimeSpan.FromSeconds(50));
        await RunUntilAsync(() => next.IsCompleted);

        Assert.Equal((3000, 3010, 6, 3), (candles.Current.Open, candles.Current.Close, candles.Current.Volume, candles.Current.TradeCount));
    }

    [Fact]
    public async Task A_server_that_lags_does_not_pass_an_unfinished_candle_off_as_closed()
    {
        await TradeAsync();
        await GoLongAsync(1);
        Time.Advance(TimeSpan.FromSeconds(59.9));
        Server.Faults.ArmOnce(Fault.LaggingQueries);
        await GoLongAsync(2);
        Time.Advance(TimeSpan.FromSeconds(3));

        Assert.Empty(await Connector.MarketData.GetCandlesAsync(Eth, Minute, 1, Token));

        Time.Advance(TimeSpan.FromSeconds(20));
        Assert.Equal(3, Assert.Single(await Connector.MarketData.GetCandlesAsync(Eth, Minute, 1, Token)).Volume);
    }

    [Fact]
    public async Task A_history_beyond_the_rate_limit_is_never_refused_and_holds_up_neither_an_order_nor_a_reconnection()
    {
        Setup.Markets.RemoveAt(4);
        (Setup.SimulatedMarket, Setup.RateLimits, Setup.BlockInterval, Options.RequestWeightPerMinute) = (true, true, TimeSpan.FromSeconds(5), 1200);
        await TradeAsync();

        var reading = Task.WhenAll(new[] { Btc, Eth, "SOL-USD" }.Select(pair => Connector.MarketData.GetCandlesAsync(pair, Minute, 4000, Token)));
        await RunUntilAsync(() => Time.GetUtcNow().Second >= 10);
        Server.Hyperliquid.DropSockets();
        await UntilAsync(() => !Connector.IsReady);
        Time.Advance(TimeSpan.FromSeconds(2));
        await UntilAsync(() => Connector.IsReady);
        await RestingAsync(Buy(1, 2000));
        Assert.False(reading.IsCompleted);

        await RaceUntilAsync(() => reading.IsCompleted);
        Assert.All(await reading, candles => Assert.Equal(4000, candles.Count));
        Assert.DoesNotContain(Log, line => line.Contains("HTTP 429", StringComparison.Ordinal));
    }

    private List<JsonElement> Own(string coin, string interval, DateTimeOffset first, DateTimeOffset last) =>
        [.. Elsewhere.Ask(new InfoRequest("candleSnapshot") { Req = new(coin, interval, first.ToUnixTimeMilliseconds(), last.ToUnixTimeMilliseconds()) }).Rows()];

    private void AssertOwn(string coin, IReadOnlyList<Candle> candles, int count)
    {
        var interval = candles[0].Interval;
        var name = interval < Hour ? $"{interval.Minutes}m" : interval.Days == 0 ? $"{interval.Hours}h" : "1d";
        Assert.Equal(count, candles.Count);
        Assert.Equal(
            Own(coin, name, candles[0].OpenTime, candles[^1].OpenTime)
                .Select(row => (row.Field("t").GetInt64(), Of(row, "o"), Of(row, "h"), Of(row, "l"), Of(row, "c"), decimal.Round(Of(row, "v"), 6), row.Field("n").GetInt64())),
            candles.Select(each => (each.OpenTime.ToUnixTimeMilliseconds(), each.Open, each.High, each.Low, each.Close, each.Volume, each.TradeCount)));

        static decimal Of(JsonElement row, string field) => OtherProgram.Number(row.Field(field));
    }
}
