using System.Globalization;
using System.Text.Json;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>A connector reads recorded answers about markets and accounts. The expected values come from each file by other means.</summary>
public sealed class RecordedQueryTests : ConnectorRig
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Fact]
    public async Task Candles_keep_their_values()
    {
        var rows = Serve("candleSnapshot", "info-candle-snapshot-2023.json");
        await StartAsync();

        var candles = await Connector.MarketData.GetCandlesAsync("kpepe-usd", Hour, TimeOf(rows[0], "t"), TimeOf(rows[23], "T"), Token);

        Assert.Equal(
            rows.EnumerateArray().Select(row =>
                ("kPEPE-USD", TimeOf(row, "t"), TimeOf(row, "T").AddMilliseconds(1), Number(row, "o"), Number(row, "h"), Number(row, "l"), Number(row, "c"), Number(row, "v"), Number(row, "n"))),
            candles.Select(each => (each.TradingPair, each.OpenTime, each.CloseTime, each.Open, each.High, each.Low, each.Close, each.Volume, (decimal)each.TradeCount)));
    }

    [Fact]
    public void A_streamed_candle_loses_the_float_noise_in_its_volume()
    {
        var market = MarketTranslator.Perpetuals(Load("info-meta.json"), firstAsset: 0, Gaps.Forbidden).Single(each => each.Coin == "HYPE");

        var candle = RecordingFeed.Of(new CandleSource(market, TimeSpan.FromDays(1)), Load("ws-candle.json").GetRawText()).Only<Candle>();

        Assert.Equal(("HYPE-USD", new DateTimeOffset(2025, 12, 4, 0, 0, 0, TimeSpan.Zero), TimeSpan.FromDays(1)), (candle.TradingPair, candle.OpenTime, candle.Interval));
        Assert.Equal((34.668m, 36.219m, 34.251m, 34.868m, 3_495_670.84m, 102_895), (candle.Open, candle.High, candle.Low, candle.Close, candle.Volume, candle.TradeCount));
    }

    [Fact]
    public async Task Funding_rates_keep_their_signs_and_their_times_just_after_the_hour()
    {
        var rows = Serve("fundingHistory", "info-funding-history-2023.json");
        await StartAsync();

        var rates = await Connector.MarketData.GetFundingRatesAsync(Btc, TimeOf(rows[0], "time"), TimeOf(rows[33], "time") + Hour, Token);

        Assert.Equal(rows.EnumerateArray().Select(row => new HistoricalFundingRate { TradingPair = Btc, Rate = Number(row, "fundingRate"), Timestamp = TimeOf(row, "time") }), rates);
    }

    [Fact]
    public async Task All_prices_belong_to_the_right_markets_and_leave_the_delisted_ones_out()
    {
        var (first, builder, spot) = await StartOnMainnetsMarketsAsync();
        Time.Advance(TimeSpan.FromMinutes(1));

        var prices = (await Connector.MarketData.GetAllPricesAsync(Token)).ToDictionary(each => each.TradingPair);

        Assert.Equal(228 - 38 + (43 - 10) + 199, prices.Count);
        Assert.All(Listed(first).Concat(Listed(builder)), market =>
        {
            var found = prices[$"{market.First.GetProperty("name")}-USD"];
            Assert.Equal((Number(market.Second, "markPx"), Number(market.Second, "oraclePx"), Number(market.Second, "funding")), (found.MarkPrice, found.OraclePrice, found.FundingRate));
            Assert.Equal((Hour, Time.Start + Hour), (found.FundingPeriod, found.NextFundingTime));
            Assert.InRange(found.Timestamp - Time.Start, TimeSpan.FromMinutes(1), TimeSpan.FromSeconds(61));
        });
        var tokens = spot[0].GetProperty("tokens").EnumerateArray().ToDictionary(token => token.GetProperty("index").GetInt32(), token => token.GetProperty("name").GetString());
        Assert.All(spot[0].GetProperty("universe").EnumerateArray(), market =>
        {
            var found = prices[string.Join('/', market.GetProperty("tokens").EnumerateArray().Select(index => tokens[index.GetInt32()]))];
            Assert.Equal((Number(spot[1][market.GetProperty("index").GetInt32()], "markPx"), null, null), (found.MarkPrice, found.FundingPeriod, found.NextFundingTime));
        });
        Assert.Equal((66_344, 24_657, 41.896m), (prices[Btc].MarkPrice, prices["xyz:XYZ100-USD"].MarkPrice, prices["HYPE/USDC"].MarkPrice));

        static IEnumerable<(JsonElement First, JsonElement Second)> Listed(JsonElement answer) =>
            answer[0].GetProperty("universe").EnumerateArray().Zip(answer[1].EnumerateArray()).Where(market => !market.First.TryGetProperty("isDelisted", out _));
    }

    [Fact]
    public async Task Fee_rates_follow_the_recorded_markets_and_give_the_fees_of_the_recorded_fills()
    {
        Exchange.AnswerInfo("userFees", """{"userAddRate":"0.00015","userCrossRate":"0.00045","userSpotAddRate":"0.0004","userSpotCrossRate":"0.0007"}""");
        await StartOnMainnetsMarketsAsync();
        var (perpetual, spot) = (Load("info-user-fills-by-time.json")[0], Load("info-user-fills-mixed.json")[2]);

        Assert.InRange(Math.Abs(Number(perpetual, "fee") - (Number(perpetual, "px") * Number(perpetual, "sz") * await TakerAsync("ETH-USD"))), 0, 0.000001m);
        Assert.InRange(Math.Abs(Number(spot, "fee") - (Number(spot, "sz") * await TakerAsync("USOL/USDC"))), 0, 0.00000001m);
        Assert.Equal((0.00009m, 0.0009m, 0.00014m), (await TakerAsync("xyz:TSLA-USD"), await TakerAsync("xyz:GOLD-USD"), await TakerAsync("USDT0/USDC")));

        async Task<decimal> TakerAsync(string pair) => (await Connector.Account.GetFeeRatesAsync(pair, Token)).Taker;
    }

    [Fact]
    public async Task An_isolated_position_is_levered_on_its_own_margin()
    {
        var summary = await SummaryAsync("info-clearinghouse-state-isolated.json");

        var time = DateTimeOffset.FromUnixTimeMilliseconds(1754467216357);
        Assert.Equal(("USDC", 83.307638m, 7.525754m, 7.525754m, 75.781884m, time), (summary.Asset, summary.Equity, summary.MarginUsed, summary.MaintenanceMargin, summary.FreeCollateral, summary.Timestamp));
        var position = Assert.Single(summary.Positions);
        Assert.Equal(("HYPE-USD", 2, 37.829m, 37.826m, -0.006m), (position.TradingPair, position.Amount, position.EntryPrice, position.MarkPrice, position.UnrealizedProfit));
        Assert.Equal((10.0524m, 35.8559189474m, time), (decimal.Round(position.Leverage!.Value, 4), position.LiquidationPrice, position.Timestamp));
    }

    [Fact]
    public async Task Cross_positions_in_the_older_shape_are_levered_on_the_account()
    {
        const string File = "info-clearinghouse-state-2023.json";

        var summary = await SummaryAsync(File);

        Assert.Equal((1182.312496m, 171.740766m, 85.870383m, Number(Load(File), "withdrawable")), (summary.Equity, summary.MarginUsed, summary.MaintenanceMargin, summary.FreeCollateral));
        Assert.Equal(12, summary.Positions.Count);
        Assert.All(Load(File).GetProperty("assetPositions").EnumerateArray().Select(entry => entry.GetProperty("position")).Zip(summary.Positions), each =>
        {
            var (row, position) = each;
            Assert.Equal((Number(row, "szi"), Number(row, "entryPx"), Number(row, "unrealizedPnl")), (position.Amount, position.EntryPrice, position.UnrealizedProfit));
            Assert.InRange(Math.Abs(position.UnrealizedProfit - (position.Amount * (position.MarkPrice - position.EntryPrice))), 0, 0.000001m);
            Assert.Equal(position.Amount > 0 ? null : Number(row, "liquidationPx"), position.LiquidationPrice);
        });
        Assert.Equal(3434.815334m / 1182.312496m, summary.Positions.Sum(position => position.Leverage!.Value), 10);
    }

    [Fact]
    public async Task An_empty_account_has_nothing()
    {
        var summary = await SummaryAsync("info-clearinghouse-state-empty.json");

        Assert.Equal((0, 0, 0, 0, 0), (summary.Equity, summary.MarginUsed, summary.MaintenanceMargin, summary.FreeCollateral, summary.Positions.Count));
    }

    [Fact]
    public async Task A_unified_accounts_equity_is_its_spot_usdc()
    {
        Exchange.AnswerInfo("userAbstraction", "\"unifiedAccount\"");
        Serve("spotClearinghouseState", "info-spot-clearinghouse-state.json");

        var summary = await SummaryAsync("info-clearinghouse-state-empty.json");

        Assert.Equal(("USDC", 19.9969993m, 19.9969993m), (summary.Asset, summary.Equity, summary.FreeCollateral));
    }

    [Fact]
    public async Task The_terms_behind_buying_power_give_the_exchanges_own_largest_size()
    {
        var data = Serve("activeAssetData", "info-active-asset-data.json");
        await StartAsync();

        var terms = await Venue.Connected.Account!.Collateral.ReadAsync("HYPE-USD", Token);

        Assert.Equal(72.42m, decimal.Round(terms.Available!.Value / terms.InitialMarginRate / Number(data, "markPx"), 2, MidpointRounding.ToZero));
    }

    [Fact]
    public async Task The_fill_history_is_oldest_first_with_every_fee()
    {
        await StartAsync();
        var rows = Serve("userFillsByTime", "info-user-fills-by-time.json");

        var fills = await Connector.Account.GetFillsAsync(DateTimeOffset.UnixEpoch, Time.GetUtcNow(), Token);

        Assert.Equal(
            [(TimeOf(rows[0], "time"), Side.Buy, 4307.4m, 0.004845m), (TimeOf(rows[1], "time"), Side.Sell, 4303.7m, 0.004841m)],
            fills.Select(fill => (fill.TradedAt, fill.Side, fill.Price, fill.Fee)));
    }

    private static JsonElement Load(string file) => JsonElement.Parse(SharedData.Recorded("hyperliquid", file));

    private static decimal Number(JsonElement row, string name) => decimal.Parse(row.GetProperty(name).ToString(), CultureInfo.InvariantCulture);

    private static DateTimeOffset TimeOf(JsonElement row, string name) => DateTimeOffset.FromUnixTimeMilliseconds(row.GetProperty(name).GetInt64());

    private JsonElement Serve(string type, string file, string? dex = null)
    {
        var answer = Load(file);
        Exchange.AnswerInfo(type, answer.GetRawText(), fits: query => (string?)query["dex"] == dex);
        return answer;
    }

    // The connector would refuse a summary this old, so the venue is asked.
    private async Task<AccountSummary> SummaryAsync(string file)
    {
        await StartAsync();
        Serve("clearinghouseState", file);
        return await Venue.Connected.Account!.Summaries.ReadAsync(Token);
    }

    private async Task<(JsonElement First, JsonElement Builder, JsonElement Spot)> StartOnMainnetsMarketsAsync()
    {
        var first = Serve("metaAndAssetCtxs", "info-meta-and-asset-ctxs.json");
        var builder = Serve("metaAndAssetCtxs", "info-meta-and-asset-ctxs-xyz.json", "xyz");
        var spot = Serve("spotMetaAndAssetCtxs", "info-spot-meta-and-asset-ctxs.json");
        Serve("perpDexs", "info-perp-dexs.json");
        Exchange.UseMeta(first[0].GetRawText());
        Exchange.AnswerInfo("meta", builder[0].GetRawText(), fits: query => query["dex"] is not null);
        Exchange.AnswerInfo("spotMeta", spot[0].GetRawText());
        Exchange.AnswerInfo("clearinghouseState", Load("info-clearinghouse-state-empty.json").GetRawText(), fits: query => query["dex"] is not null);
        Options.BuilderDexes = ["xyz"];
        await StartAsync();
        return (first, builder, spot);
    }
}
