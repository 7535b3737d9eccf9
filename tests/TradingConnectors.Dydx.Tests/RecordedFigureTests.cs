using System.Globalization;
using System.Text.Json.Nodes;
using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

/// <summary>Recorded candles, funding rates, prices and accounts, served by the mock and read as the venue reads them.</summary>
public sealed class RecordedFigureTests : MockedExchange
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task Candles_come_oldest_first_and_the_newest_is_not_final()
    {
        Indexer.Answer("candles", Text("rest-2025/candles"));
        Indexer.Answer("height", Text("rest-2025/height"));

        var page = await Session.History.GetCandlesAsync("BTC-USD", Minute, Time("2025-12-08T16:09Z"), Time("2025-12-08T16:12Z"), Token);

        Assert.Equal(
            ["BTC-USD 16:09-16:10 90002 90035 89922 90035 1.2221 41", "BTC-USD 16:10-16:11 90043 90043 89900 89931 3.9023 72", "BTC-USD 16:11-16:12 89934 89970 89911 89941 3.2767 49"],
            page.Candles.Select(Describe));
        Assert.InRange(page.CompleteUpTo, Time("2025-12-08T16:11Z"), Time("2025-12-08T16:11:59.450Z"));
    }

    [Fact]
    public void The_streams_snapshot_of_candles_only_announces_a_gap_and_an_update_is_a_whole_candle()
    {
        Assert.Equal(["lost Candles ETH-USD"], Frames.Read(Text("ws/candles-subscribed")));
        Assert.Equal("v4_candles ETH-USD/1MIN", Frames.Answer?.Key);

        var update = Frames.ReadOne<Candle>(Text("ws/candles-update"));

        Assert.Equal(("ETH-USD 17:54-17:55 3246.5 3247.6 3246.5 3247.6 6.364 10", Time("2024-07-26T17:54Z")), (Describe(update), update.OpenTime));
    }

    [Fact]
    public async Task The_hundred_mostly_idle_candles_of_that_snapshot_read_as_the_reply_that_they_are()
    {
        Indexer.Answer("candles", Contents("ws/candles-subscribed"));

        var candles = (await Session.History.GetCandlesAsync("ETH-USD", Minute, Time("2024-08-15T04:00Z"), Time("2024-08-15T06:31Z"), Token)).Candles;

        Assert.Equal(Enumerable.Range(0, 99).Select(index => Time("2024-08-15T04:52Z").AddMinutes(index)), candles.Select(candle => candle.OpenTime));
        Assert.Equal((0.025m, 25, 2655.7m, 2616.2m), (candles.Sum(each => each.Volume), candles.Sum(each => each.TradeCount), candles.Max(each => each.High), candles.Min(each => each.Low)));
        Assert.Equal("ETH-USD 04:52-04:53 2651.6 2651.6 2651.6 2651.6 0 0", Describe(candles[0]));
    }

    [Fact]
    public async Task Funding_rates_come_oldest_first_with_their_oracle_prices()
    {
        Indexer.Answer("historicalFunding", Text("rest-2025/historical-funding"));

        var rates = await Session.History.GetFundingRatesAsync("BTC-USD", Time("2025-12-08T14:00Z"), Time("2025-12-08T17:00Z"), Token);

        Assert.Equal(
            [(Time("2025-12-08T14:00:00.112Z"), 0.000000625m, 91459.59191m), (Time("2025-12-08T15:00:00.586Z"), 0.000000375m, 90860.48604m), (Time("2025-12-08T16:00:00.219Z"), 0.000002375m, 89993.8m)],
            rates.Select(rate => (rate.Timestamp, rate.Rate, rate.Price.GetValueOrDefault())));
    }

    [Theory]
    [InlineData("rest-2025/markets", 3)]
    [InlineData("rest-2024/markets", 123)]
    [InlineData("rest-2024/markets-btc", 1)]
    [InlineData("rest-2024/markets-no-oracle-price", 98)]
    public async Task Every_live_market_with_an_oracle_price_has_its_prices_and_its_margins(string name, int count)
    {
        Indexer.Answer("perpetualMarkets", Text(name));
        Indexer.Answer("height", Text("rest-2025/height"));
        Session.Markets.Load(await Session.Indexer.GetMarketsAsync(Token));
        var stated = JsonNode.Parse(Text(name))!["markets"]!;

        var all = await Session.MarketQueries.GetAllPricesAsync(Token);

        Assert.Equal(count, all.Count);
        Assert.All(all, prices =>
        {
            var (row, margins) = (stated[prices.TradingPair]!, Session.Markets.MarginsOf(prices.TradingPair)!);
            Assert.Equal((Number(row["oraclePrice"]), Number(row["nextFundingRate"])), (prices.MarkPrice, prices.FundingRate));
            Assert.Equal((Time("2025-12-08T16:11:59.450Z"), Time("2025-12-08T17:00Z"), TimeSpan.FromHours(1)), (prices.Timestamp, prices.NextFundingTime, prices.FundingPeriod));

            // No recorded market has open interest above its lower cap.
            Assert.Equal((Number(row["initialMarginFraction"]), Number(row["maintenanceMarginFraction"])), (margins.InitialRate, margins.MaintenanceRate));
        });
    }

    [Fact]
    public void The_stream_gives_a_new_markets_margins_and_a_partial_update_leaves_the_others()
    {
        string[] frames = ["markets-subscribed", "markets-oracle-1", "markets-trading-partial", "markets-trading-isolated"];

        Array.ForEach(frames, name => Frames.Read(Text($"ws/{name}")));

        Assert.True(Session.Markets.MarginsOf("TRY-USD") is { InitialRate: 0.01m, MaintenanceRate: 0.005m });
        Assert.True(Session.Markets.MarginsOf("CRO-USD") is { InitialRate: 0.2m, MaintenanceRate: 0.1m });
        Assert.True(Session.Markets.MarginsOf("JASMY-USD") is { OraclePrice: 0.02069413882m, InitialRate: 0.2m });
    }

    // The marks reproduce each file's equity from its cash. The liquidation prices were found by bisection, at 3% maintenance margin.
    [Theory]
    [InlineData("ws/subaccount-subscribed-1", "183.17658332316", "BTC-USD 0.1036 58759.36187 18.6594 57335.7134", "ETH-USD -0.007 2630.88872 0.0564 22473.5082")]
    [InlineData("ws/subaccount-subscribed-2", "182.51122914558", "BTC-USD 0.1036 58672.3367 19.9697 57459.5753", "ETH-USD -0.002 2626.778033 0.0173 61788.3406")]
    [InlineData("rest-2024/subaccount", "0.26234662662", "ETH-USD 0.003 2914.962518 0.0881 ")]
    [InlineData("rest-2024/addresses", "0.26103083328", "ETH-USD 0.003 2900.342592 0.0877 ")]
    [InlineData("rest-2025/subaccount", "0")]
    [InlineData("ws/subaccount-subscribed-edited-1", "0")]
    [InlineData("ws/subaccount-subscribed-edited-2", "0")]
    public async Task An_accounts_margin_comes_to_the_indexers_own_free_collateral(string name, string maintenance, params string[] positions)
    {
        var file = JsonNode.Parse(Text(name))!;
        var stated = file["subaccount"] ?? file["contents"]?["subaccount"] ?? file["subaccounts"]![0]!;
        Indexer.Answer("addresses", $$"""{"subaccount":{{stated}}}""");
        Indexer.Answer("height", $$"""{"height":"{{stated["latestProcessedBlockHeight"]}}","time":"2024-08-18T12:00:00Z"}""");
        Frames.Read(Text("ws/markets-subscribed"));

        var summary = await Session.Margins.GetSummaryAsync(Token);

        var (equity, free) = (Number(stated["equity"]), Number(stated["freeCollateral"]));
        Assert.Equal((equity, free, equity - free, Number(maintenance)), (summary.Equity, summary.FreeCollateral, summary.MarginUsed, summary.MaintenanceMargin));
        Assert.Equal(positions, summary.Positions.Select(each => FormattableString.Invariant($"{each.TradingPair} {each.Amount} {each.MarkPrice} {each.Leverage:F4} {each.LiquidationPrice:F4}")));
        Assert.All(summary.Positions, position =>
        {
            var row = stated["openPerpetualPositions"]![position.TradingPair]!;
            Assert.Equal((Number(row["entryPrice"]), Number(row["unrealizedPnl"]), Time("2024-08-18T12:00Z")), (position.EntryPrice, position.UnrealizedProfit, position.Timestamp));
        });
    }

    private static string Text(string name) => SharedData.Recorded("dydx", $"{name}.json");

    private static string Contents(string name) => JsonNode.Parse(Text(name))!["contents"]!.ToJsonString();

    private static decimal Number(JsonNode? text) => decimal.Parse((string)text!, CultureInfo.InvariantCulture);

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    private static string Describe(Candle candle) => FormattableString.Invariant(
        $"{candle.TradingPair} {candle.OpenTime:HH:mm}-{candle.CloseTime:HH:mm} {candle.Open} {candle.High} {candle.Low} {candle.Close} {candle.Volume} {candle.TradeCount}");
}
