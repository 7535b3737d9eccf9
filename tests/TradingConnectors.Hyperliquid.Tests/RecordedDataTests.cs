using System.Globalization;
using System.Text.Json;
using TradingConnectors.Testing;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Recorded answers stay outside the repository, so the expected values are read from each file by other means.</summary>
public sealed class RecordedDataTests
{
    // Later than any recording.
    private const long Now = 2_000_000_000_000;

    private static MarketNames Names { get; } = new();

    [Theory]
    [InlineData("info-meta.json", 0)]
    [InlineData("info-meta-testnet.json", 3)]
    public void Markets_are_numbered_by_their_place_with_delisted_ones_counted(string file, int bitcoin)
    {
        var markets = MarketTranslator.Perpetuals(Load(file), firstAsset: 0, Gaps.Forbidden);

        Assert.Equal(
            Load(file).GetProperty("universe").EnumerateArray().Select((row, place) =>
                (place, $"{row.GetProperty("name")}-USD", row.GetProperty("szDecimals").GetInt32(), row.TryGetProperty("isDelisted", out var gone) && gone.GetBoolean())),
            markets.Select(market => (market.Asset, market.Rule.TradingPair, (int)market.Rule.AmountStep.Scale, market.IsDelisted)));
        Assert.All(markets, market => Assert.Equal(0.000001m, market.Rule.PriceTick * market.Rule.AmountStep));
        Assert.Equal("BTC-USD", markets[bitcoin].Rule.TradingPair);
    }

    [Theory]
    [InlineData("info-user-fills-2023.json", 500)]
    [InlineData("info-user-fills-by-time.json", 2)]
    [InlineData("info-user-fills-mixed.json", 3)]
    public void Fills_of_perpetuals_keep_their_values_and_get_distinct_ids(string file, int count)
    {
        var rows = Load(file).EnumerateArray().Where(row => Text(row, "coin")[0] != '@').ToList();

        var fills = rows.Select(new FillTranslator(RecordingFeed.User, Names, () => Now).Fill).OfType<FillReport>().ToList();

        Assert.Equal(count, fills.DistinctBy(fill => fill.TradeId).Count());
        Assert.All(rows.Zip(fills), pair => AssertFill(pair.First, pair.Second));
    }

    [Fact]
    public void A_spot_market_is_numbered_by_its_index_and_named_by_its_tokens()
    {
        var meta = Load("info-spot-meta.json");

        var markets = MarketTranslator.SpotMarkets(meta, MarketTranslator.Tokens(meta, Gaps.Forbidden), Gaps.Forbidden);

        Assert.Equal(
            meta.GetProperty("universe").EnumerateArray().Select(row => (10_000 + row.GetProperty("index").GetInt32(), Text(row, "name"))),
            markets.Select(market => (market.Asset, market.Coin)));
        Assert.Equal("HYPE/USDC", markets.Single(market => market.Coin == "@107").Rule.TradingPair);
        Assert.Distinct(markets.Select(market => market.Rule.TradingPair));
    }

    [Fact]
    public void A_spot_buy_pays_its_fee_in_the_base_token()
    {
        var fill = RecordingFeed.Of(Body("ws-user-fill-spot.json")).Only<FillReport>();

        Assert.Equal(("HYPE/USDC", Side.Buy, "HYPE"), (fill.TradingPair, fill.Side, fill.FeeCurrency));
    }

    [Fact]
    public void What_is_on_hold_of_a_spot_token_is_not_available() => Assert.Equal(
        Load("info-spot-clearinghouse-state.json").GetProperty("balances").EnumerateArray()
            .Select(row => new Balance { Asset = Text(row, "coin"), Total = Number(row, "total"), Available = Number(row, "total") - Number(row, "hold") }),
        BalanceTranslator.Spot(Load("info-spot-clearinghouse-state.json"), Gaps.Forbidden));

    [Fact]
    public void A_funding_payment_keeps_its_sign_and_time() => Assert.All(Load("info-user-funding.json").EnumerateArray(), row =>
    {
        var (payment, delta) = (new FillTranslator(RecordingFeed.User, Names, () => Now).Funding(row)!, row.GetProperty("delta"));

        Assert.Equal((Pair(delta), Number(delta, "usdc"), Number(delta, "szi"), Number(delta, "fundingRate")), (payment.TradingPair, payment.Amount, payment.PositionAmount, payment.Rate));
        Assert.Equal(row.GetProperty("time").GetInt64(), payment.Timestamp.ToUnixTimeMilliseconds());
    });

    [Fact]
    public void Listed_exits_have_their_triggers()
    {
        var rows = Load("info-frontend-open-orders-tpsl-2023.json");

        var terms = rows.EnumerateArray().Select(row => OrderTranslator.Order(row, "open", Names)!.Terms!);

        Assert.Equal(
            [(OrderTrigger.TakeProfit(Number(rows[0], "triggerPx")), OrderType.Market), (OrderTrigger.StopLoss(Number(rows[1], "triggerPx")), OrderType.Market), (null, OrderType.Limit)],
            terms.Select(each => (each.Trigger, each.Type)));
    }

    [Fact]
    public void A_marked_fill_is_a_liquidation_for_the_liquidated_account_alone()
    {
        const string File = "ws-user-fill-liquidation.json";
        var row = Load(File).GetProperty("data").GetProperty("fills")[0];

        var fill = RecordingFeed.Of(Body(File)).Only<FillReport>();

        AssertFill(row, fill);
        Assert.Equal((Text(row, "cloid"), FillOrigin.Order), (fill.WireId, fill.Origin));
        Assert.Equal(FillOrigin.Liquidation, RecordingFeed.Of(Body(File), Text(row.GetProperty("liquidation"), "liquidatedUser")).Only<FillReport>().Origin);
    }

    [Theory]
    [InlineData("info-open-orders-2023.json")]
    [InlineData("info-frontend-open-orders-tpsl-2023.json")]
    public void Open_orders_carry_their_terms(string file) => Assert.All(Load(file).EnumerateArray(), row =>
    {
        var report = OrderTranslator.Order(row, "open", Names)!;

        AssertOrder(row, report);
        Assert.Equal(
            (SideOf(row), Number(row, "limitPx"), Number(row, "sz"), row.TryGetProperty("reduceOnly", out var flag) && flag.GetBoolean()),
            (report.Terms!.Side, report.Terms.Price, report.Terms.Amount, report.Terms.ReduceOnly));
    });

    [Theory]
    [InlineData("info-order-status-filled-buy.json")]
    [InlineData("info-order-status-filled-sell.json")]
    public void A_look_up_gives_the_order_and_no_total(string file)
    {
        var report = OrderTranslator.Lookup(Load(file), Names)!;

        AssertOrder(Load(file).GetProperty("order").GetProperty("order"), report);
        Assert.Equal((ReportedStatus.Filled, null, null), (report.Status, report.ExecutedAmount, report.WireId));
    }

    [Fact]
    public void A_look_up_of_an_unknown_order_gives_nothing() => Assert.Null(OrderTranslator.Lookup(Load("info-order-status-unknown.json"), Names));

    [Fact]
    public void Historical_statuses_are_all_recognised() => Assert.All(Load("info-historical-orders.json").EnumerateArray(), row =>
    {
        var report = OrderTranslator.Update(row, Names)!;

        AssertOrder(row.GetProperty("order"), report);
        Assert.NotEqual(ReportedStatus.Unrecognized, report.Status);
    });

    [Theory]
    [InlineData("info-clearinghouse-state-2023.json")]
    [InlineData("info-clearinghouse-state-empty.json")]
    [InlineData("info-clearinghouse-state-isolated.json")]
    public void An_account_has_its_equity_positions_and_time(string file)
    {
        var state = Load(file);

        var account = BalanceTranslator.Dex(state, Now, Now);

        Assert.Equal(state.TryGetProperty("time", out var time) ? time.GetInt64() : Now, account.Time);
        Assert.Equal((Number(state.GetProperty("marginSummary"), "accountValue"), Number(state, "withdrawable")), (account.Equity, account.Available));
        Assert.Equal(
            state.GetProperty("assetPositions").EnumerateArray().Select(entry => entry.GetProperty("position")).Where(row => Number(row, "szi") != 0)
                .Select(row => new Position { TradingPair = Pair(row), Amount = Number(row, "szi"), EntryPrice = Number(row, "entryPx") }),
            account.Positions);
    }

    [Fact]
    public void Books_keep_their_levels_in_order()
    {
        AssertBook(Load("info-l2-book-2023.json"), MarketTranslator.Book(Load("info-l2-book-2023.json"), Names));
        AssertBook(Load("ws-l2-book.json").GetProperty("data"), RecordingFeed.Of(Body("ws-l2-book.json")).Only<OrderBook>());
    }

    [Fact]
    public void An_acknowledgement_with_added_defaults_matches_its_subscription()
    {
        var coin = Text(Load("ws-ack-l2-book.json").GetProperty("data").GetProperty("subscription"), "coin");

        Assert.Equal(new SubscriptionAnswer(Subscriptions.Book(coin).Key), RecordingFeed.Of(Body("ws-ack-l2-book.json")).Answer);
    }

    [Theory]
    [InlineData("ws-all-dexs-asset-ctxs.json")]
    [InlineData("ws-all-mids.json")]
    [InlineData("ws-candle.json")]
    [InlineData("ws-trades.json")]
    public void Channels_that_were_not_asked_for_are_passed_over(string file)
    {
        var feed = RecordingFeed.Of(Body(file));

        Assert.Equal((0, 0), (feed.Reports.Count, feed.Missed));
    }

    [Fact]
    public void The_best_prices_are_a_book_of_one_level()
    {
        var book = RecordingFeed.Of(Body("ws-bbo.json")).Only<OrderBook>();

        Assert.Equal(("HYPE-USD", 23.757m, 23.758m), (book.TradingPair, Assert.Single(book.Bids).Price, Assert.Single(book.Asks).Price));
    }

    [Theory]
    [InlineData("exchange-order-resting.json", ReportedStatus.Open, EndReason.Exchange)]
    [InlineData("exchange-order-resting-cloid.json", ReportedStatus.Open, EndReason.Exchange)]
    [InlineData("exchange-order-error-min-value.json", ReportedStatus.Rejected, EndReason.BelowMinimum)]
    public void A_reply_to_an_order_gives_its_oid_or_its_error(string file, ReportedStatus status, EndReason reason)
    {
        var item = Assert.Single(ActionReply.Read(Load(file)).Statuses(1));

        var report = ReplyTranslator.Placed(item, "A-USD", new OrderEntry { Cloid = "0x01" })!;

        Assert.Equal((status, reason, "0x01"), (report.Status, report.Reason, report.WireId));
        Assert.Equal(item.TryGetProperty("resting", out var resting) ? Text(resting, "oid") : null, report.ExchangeOrderId?.ToString());
    }

    [Theory]
    [InlineData("exchange-error-unknown-signer.json")]
    [InlineData("exchange-error-cloid-without-0x.json")]
    public void An_unknown_signer_is_unauthorized(string file) =>
        Assert.Equal(EndReason.Unauthorized, ErrorTexts.Explain(ActionReply.Read(Load(file)).Error!, "request").Reason);

    [Theory]
    [InlineData("exchange-cancel-success.json", true)]
    [InlineData("exchange-cancel-by-cloid-success.json", true)]
    [InlineData("exchange-cancel-error-repeated.json", false)]
    [InlineData("exchange-cancel-by-cloid-error.json", false)]
    public void A_cancel_is_accepted_or_finds_no_order(string file, bool isAccepted) =>
        Assert.Equal([isAccepted ? CancelReply.Accepted : CancelReply.NotFound], ReplyTranslator.Cancelled(ActionReply.Read(Load(file)), 1));

    [Fact]
    public void The_default_answer_is_the_one_that_confirms_a_noop() => Assert.True(ActionReply.Read(Load("exchange-default-ok.json")).IsPlainSuccess);

    private static string Body(string file) => SharedData.Recorded("hyperliquid", file);

    private static JsonElement Load(string file) => JsonElement.Parse(Body(file));

    private static string Text(JsonElement row, string name) => row.GetProperty(name).ToString();

    private static decimal Number(JsonElement row, string name) => decimal.Parse(Text(row, name), CultureInfo.InvariantCulture);

    private static string Pair(JsonElement row) => Text(row, "coin") + "-USD";

    private static Side SideOf(JsonElement row) => Text(row, "side") == "B" ? Side.Buy : Side.Sell;

    private static void AssertOrder(JsonElement row, OrderReport report) =>
        Assert.Equal((Pair(row), Text(row, "oid"), Number(row, "sz")), (report.TradingPair, report.ExchangeOrderId.ToString(), report.RemainingAmount));

    private static void AssertFill(JsonElement row, FillReport fill)
    {
        Assert.Equal((Pair(row), SideOf(row), Text(row, "oid")), (fill.TradingPair, fill.Side, fill.ExchangeOrderId.ToString()));
        Assert.Equal((Number(row, "px"), Number(row, "sz"), Number(row, "fee"), "USDC"), (fill.Price, fill.Amount, fill.Fee, fill.FeeCurrency));
        Assert.Equal(row.GetProperty("time").GetInt64(), fill.Timestamp.ToUnixTimeMilliseconds());
        Assert.Equal(row.GetProperty("crossed").GetBoolean(), fill.Liquidity == Liquidity.Taker);
    }

    private static void AssertBook(JsonElement data, OrderBook book)
    {
        Assert.Equal((Pair(data), data.GetProperty("time").GetInt64()), (book.TradingPair, book.Timestamp.ToUnixTimeMilliseconds()));
        Assert.Equal(Levels(0), book.Bids);
        Assert.Equal(Levels(1), book.Asks);
        Assert.True(book.BestBid < book.BestAsk);

        IEnumerable<BookLevel> Levels(int side) =>
            data.GetProperty("levels")[side].EnumerateArray().Select(level => new BookLevel { Price = Number(level, "px"), Amount = Number(level, "sz") });
    }
}
