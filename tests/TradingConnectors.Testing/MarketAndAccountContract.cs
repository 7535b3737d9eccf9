using TradingConnectors.Venues;

namespace TradingConnectors.Testing;

/// <summary>
/// What a strategy can rely on about market data, the account and profit, whatever the venue. The exchange and its venues
/// share a fake clock, which moves only when the test asks, and by at most 2 seconds for a block.
/// </summary>
public abstract class MarketAndAccountContract(ExchangeUnderTest exchange) : ContractSession(exchange)
{
    // Exchanges keep USDC to 6 decimals, and round each fee and payment to that.
    private const decimal Rounding = 0.00001m;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly TradeTape _tape = new(Pair);

    /// <summary>The exchange's clock.</summary>
    protected abstract DateTimeOffset Now { get; }

    /// <summary>The account's figures by the exchange's own books.</summary>
    protected abstract (decimal Equity, decimal MarginUsed, decimal MaintenanceMargin) Margins { get; }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Candles_follow_the_trades_in_history_and_in_the_stream_also_across_a_cut(int minutes)
    {
        // No exchange has candles of 2 minutes. Each minute opens at the last close, since exchanges differ on the open after a pause.
        var interval = minutes * Minute;
        await BeginNextAsync(interval);
        await TradeAsync(3000, 3010, 2990, 3005);
        await BeginNextAsync(interval);
        await StartAsync();
        var stream = new StreamedCandles(Connector, Pair, interval, history: 100);
        await UntilAsync(() => stream.All.Count > 0);

        await BeginNextAsync(interval);
        await BeginNextAsync(interval);
        await TradeAsync(3005, 3020);
        var beforeCut = await BeginNextAsync(interval);
        await UntilAsync(() => stream.HasReached(beforeCut));

        await BeginNextAsync(Minute);
        await TradeAsync(3020);
        Venue.MuteStream();
        await TradeAsync(2980);
        Venue.Reconnect();
        await BeginNextAsync(Minute);
        Venue.MuteStream();
        await TradeAsync(2980, 2985);
        var end = await BeginNextAsync(interval);
        Venue.Reconnect();
        await UntilAsync(() => stream.HasReached(end));

        var expected = _tape.Candles(interval, end);
        Assert.Equal(expected, stream.All.Take(expected.Count));
        Assert.Equal(expected, (await FinishAsync(Connector.MarketData.GetCandlesAsync(Pair, interval, count: 100))).Take(expected.Count));
        Assert.Equal(expected[1..^1], await FinishAsync(Connector.MarketData.GetCandlesAsync("eth-usd", interval, expected[1].OpenTime, expected[^1].OpenTime)));
    }

    [Fact]
    public async Task Funding_is_paid_when_the_prices_said_and_at_the_rate_that_the_history_shows()
    {
        await StartAsync();
        await TakeAsync(Side.Buy, 2, 3000);
        var prices = await FinishAsync(Connector.WatchPricesAsync(Pair, CancellationToken.None));
        Assert.Equal((Hour, TradeTape.StartOf(prices.Timestamp, Hour) + Hour), (prices.FundingPeriod, prices.NextFundingTime));

        var due = await BeginNextAsync(Hour);
        await UntilAsync(() => Events.Any(e => e is FundingPaid) && Connector.GetPrices(Pair)?.NextFundingTime == due + Hour);

        var rate = Assert.Single(await FinishAsync(Connector.MarketData.GetFundingRatesAsync(Pair, due, due + Minute)));
        Assert.Equal((Pair, 3000), (rate.TradingPair, rate.Price ?? 3000));
        Assert.NotEqual(0, rate.Rate);

        // dYdX's chain cuts what one ETH pays to a thousandth of a USDC.
        AssertNear(-2 * 3000 * rate.Rate, Assert.Single(Events.OfType<FundingPaid>()).Amount, 0.002m);
        Assert.Empty(await FinishAsync(Connector.MarketData.GetFundingRatesAsync(Pair, due - Minute, due)));
    }

    [Fact]
    public async Task One_call_gives_the_prices_of_every_perpetual()
    {
        await SetPriceAsync(3100);
        await StartAsync();

        var all = await FinishAsync(Connector.MarketData.GetAllPricesAsync());

        Assert.Equal([("BTC-USD", 60_000), (Pair, 3100), ("SOL-USD", 150)], all.Where(each => each.FundingRate is not null).Select(each => (each.TradingPair, each.MarkPrice)));
        Assert.Equal(await FinishAsync(Connector.WatchPricesAsync(Pair, CancellationToken.None)), all.Single(each => each.TradingPair == Pair));
    }

    [Fact]
    public async Task The_summary_has_the_exchanges_own_equity_and_margins()
    {
        await StartAsync();
        await TakeAsync(Side.Sell, 100, 3000);
        await MarkAsync(3100);

        var summary = await FinishAsync(Connector.Account.GetSummaryAsync());

        var (equity, used, maintenance) = Margins;
        Assert.Equal(("USDC", equity, used, maintenance), (summary.Asset, summary.Equity, summary.MarginUsed, summary.MaintenanceMargin));
        Assert.InRange(summary.FreeCollateral, 1, equity - used);
        var position = Assert.Single(summary.Positions);
        Assert.Equal((Pair, -100, 3000, 3100, -10_000), (position.TradingPair, position.Amount, position.EntryPrice, position.MarkPrice, position.UnrealizedProfit));
        AssertNear(310_000 / equity, position.Leverage!.Value, 0.0001m);

        // At the liquidation price, what is left of the equity is the maintenance margin.
        var price = position.LiquidationPrice!.Value;
        AssertNear(maintenance * price / 3100, equity - (100 * (price - 3100)), 1);
        var power = await FinishAsync(Connector.Account.GetBuyingPowerAsync(Pair));
        AssertNear(summary.FreeCollateral, power.Notional * used / 310_000, 1);
    }

    [Fact]
    public async Task Fills_cost_what_the_fee_rates_say_and_are_listed_as_they_were_raised()
    {
        await StartAsync();
        var rates = await FinishAsync(Connector.Account.GetFeeRatesAsync(Pair));
        await TakeAsync(Side.Buy, 2, 3000);
        var between = await BeginNextAsync(Minute);
        await MakeAsync(Side.Sell, 1, 3010);

        var raised = Events.OfType<OrderFilled>().ToList();
        AssertNear(2 * 3000 * rates.Taker, raised[0].Fee, Rounding);
        AssertNear(3010 * rates.Maker, raised[1].Fee, Rounding);
        var listed = await FinishAsync(Connector.Account.GetFillsAsync(between - Hour, between + Hour));
        Assert.Equal(
            raised.Select(fill => (fill.TradeId, fill.Side, fill.Amount, fill.Price, fill.Fee, fill.Liquidity, (ClientOrderId?)fill.ClientOrderId)),
            listed.Select(fill => (fill.TradeId, fill.Side, fill.Amount, fill.Price, fill.Fee, fill.Liquidity, fill.ClientOrderId)));
        Assert.Equal([listed[0]], await FinishAsync(Connector.Account.GetFillsAsync(between - Hour, between)));
        Assert.Equal([listed[1]], await FinishAsync(Connector.Account.GetFillsAsync(between, between + Hour)));
    }

    [Fact]
    public async Task An_order_is_taken_exactly_if_the_capabilities_say_so()
    {
        await StartAsync();
        await TakeAsync(Side.Buy, 5, 3000);
        var can = Connector.Capabilities;
        var limit = Buy(1, 3100) with { Side = Side.Sell };
        var market = limit with { Type = OrderType.Market, Price = null };
        var stop = market with { Trigger = OrderTrigger.StopLoss(2500), ReduceOnly = true };
        var schedule = new TwapSchedule { Duration = TimeSpan.FromMinutes(30) };

        Assert.Equal(can.SupportsTriggerOrders, await IsTakenAsync(Connector.Place(stop)));
        Assert.Equal(can.SupportsRestingReduceOnly, await IsTakenAsync(Connector.Place(limit with { ReduceOnly = true })));
        Assert.Equal(can.SupportsAttachedExits, await IsTakenAsync(Connector.PlaceWithExits(Buy(1, 2900), [stop])[0]));
        Assert.Equal(can.SupportsLimitTwap, await IsTakenAsync(Connector.Place(limit with { Twap = schedule })));
        Assert.Equal(can.SupportsMarketTwap, await IsTakenAsync(Connector.Place(market with { Twap = schedule, MaxSlippage = 0.05m })));

        var resting = Connector.Place(limit);
        await UntilStoryAsync(resting, "Created");
        Connector.Modify(resting, 2, 3200);
        await UntilAsync(() => Events.Any(e => e is OrderModified or OrderModifyRefused));
        Assert.Equal((AccountAccess.Trading, can.SupportsModify), (can.Access, Events.Any(e => e is OrderModified)));
    }

    [Fact]
    public async Task Closing_a_position_says_what_is_left_and_ends_flat_once_there_is_a_buyer()
    {
        await StartAsync();
        await TakeAsync(Side.Buy, 3, 3000);
        await Exchange.OfferAsync(Side.Buy, 1, 2995);

        var closing = Connector.ClosePositionAsync(Pair);
        await UntilAsync(() => Connector.GetPosition(Pair).Amount == 2 && Connector.OpenOrders.Count == 0);
        await PassAsync(Minute);
        Assert.True(await FinishAsync(closing) is { IsFlat: false, RemainingAmount: 2, Message: not null });

        await Exchange.OfferAsync(Side.Buy, 5, 2990);
        Assert.True(await FinishAsync(Connector.ClosePositionAsync(Pair)) is { IsFlat: true, RemainingAmount: 0 });
        Assert.Equal(0, Exchange.Position);
        await AssertAccountedForAsync();
    }

    [Fact]
    public async Task Profit_equals_the_change_in_the_exchanges_equity()
    {
        var before = Margins.Equity;
        await StartAsync();
        await TakeAsync(Side.Buy, 3, 3000);
        await MakeAsync(Side.Sell, 1, 3020);
        await TradeAsync(2970);
        await BeginNextAsync(Hour);
        await UntilAsync(() => Events.Any(e => e is FundingPaid) && Connector.GetPosition(Pair).Amount == Exchange.Position);
        await MarkAsync(3050);

        var profit = (await FinishAsync(Connector.GetProfitAsync(CancellationToken.None))).Total;

        Assert.Equal((20, (2 * 50) + (0.5m * 80), 9000 + 3020 + 1485), (profit.Realized, profit.Unrealized, profit.Volume));
        Assert.True(profit is { Fees: > 0, Funding: not 0 });
        AssertNear(Margins.Equity - before, profit.Net!.Value, Rounding);
    }

    [Theory]
    [InlineData(AccountAccess.WatchOnly)]
    [InlineData(AccountAccess.MarketDataOnly)]
    public async Task Without_a_key_the_market_can_be_read_and_nothing_is_sent(AccountAccess access)
    {
        await BeginNextAsync(Minute);
        await Exchange.BuyElsewhereAsync(2, 2900);
        await TradeAsync(3000);
        var end = await BeginNextAsync(Minute);
        await using var keyless = new Connector(NewKeylessVenue(access), new() { ReconcileInterval = Hour });
        var start = keyless.StartAsync(CancellationToken.None);
        await UntilAsync(() => start.IsCompleted);
        await start;
        var stream = new StreamedCandles(keyless, Pair, Minute, history: 100);

        var id = keyless.Buy(Pair, 1, 2800);
        var cancels = await FinishAsync(keyless.CancelAllAsync(new() { IncludeExternal = true }, CancellationToken.None));
        await Exchange.TakeAsync(Side.Sell, 1, 2900);

        var isWatching = access == AccountAccess.WatchOnly;
        await UntilAsync(() => stream.HasReached(end) && keyless.GetPosition(Pair).Amount == (isWatching ? 1.5m : 0));
        Assert.Equal((access, EndReason.ReadOnly), (keyless.Capabilities.Access, keyless.GetOrder(id)!.EndReason));
        Assert.Equal(isWatching ? [CancelOutcome.Refused] : [], cancels.Select(cancel => cancel.Outcome));
        Assert.Equal(isWatching, keyless.GetBalance("USDC").Total > 0);
        Assert.Equal(_tape.Candles(Minute, end)[0], stream.All[0]);
        Assert.Equal(2900, (await FinishAsync(keyless.WatchOrderBookAsync(Pair, CancellationToken.None))).BestBid);
        await FinishAsync(keyless.StopAsync(CancellationToken.None));
        Assert.Equal(1, Exchange.OpenOrders);
    }

    /// <summary>Moves the clock by up to an hour, and makes a block at the end.</summary>
    protected abstract Task PassAsync(TimeSpan time);

    /// <summary>Sets the pair's mark price, and commits it.</summary>
    protected abstract Task SetPriceAsync(decimal price);

    /// <summary>A venue that has only the account's address, or not even that.</summary>
    protected abstract Venue NewKeylessVenue(AccountAccess access);

    private static void AssertNear(decimal expected, decimal actual, decimal tolerance) => Assert.InRange(actual, expected - tolerance, expected + tolerance);

    /// <summary>Moves just into the next interval, and returns its start.</summary>
    private async Task<DateTimeOffset> BeginNextAsync(TimeSpan interval)
    {
        var start = TradeTape.StartOf(Now, interval) + interval;
        await PassAsync(start - Now);
        await Exchange.AdvanceAsync();
        return start;
    }

    /// <summary>The account buys half a coin at each price, through another program.</summary>
    private async Task TradeAsync(params decimal[] prices)
    {
        foreach (var price in prices)
        {
            await Exchange.BuyElsewhereAsync(0.5m, price);
            await Exchange.TakeAsync(Side.Sell, 0.5m, price);
            _tape.Add(Now, price, 0.5m);
        }

        await Exchange.AdvanceAsync();
    }

    private async Task TakeAsync(Side side, int amount, decimal price)
    {
        await Exchange.OfferAsync(side == Side.Buy ? Side.Sell : Side.Buy, amount, price);
        await UntilStoryAsync(Connector.Place(Buy(amount, price) with { Side = side, Type = OrderType.ImmediateOrCancel }), $"Created, Filled {amount}, Completed {amount}");
    }

    private async Task MakeAsync(Side side, int amount, decimal price)
    {
        await UntilAsync(() => Connector.IsReady);
        var id = Connector.Place(Buy(amount, price) with { Side = side });
        await UntilStoryAsync(id, "Created");
        await Exchange.TakeAsync(side == Side.Buy ? Side.Sell : Side.Buy, amount, price);
        await UntilStoryAsync(id, $"Created, Filled {amount}, Completed {amount}");
    }

    private async Task MarkAsync(decimal price)
    {
        await SetPriceAsync(price);
        await FinishAsync(Connector.WatchPricesAsync(Pair, CancellationToken.None));
        await UntilAsync(() => Connector.GetPrices(Pair)?.MarkPrice == price);
    }

    private async Task<bool> IsTakenAsync(ClientOrderId id)
    {
        await UntilAsync(() => OrderStories.Tell(Events, id).Length > 0);
        Assert.Matches("^(Created|Failed (Unsupported|InvalidOrder)$)", OrderStories.Tell(Events, id));
        return Order(id).State != OrderState.Failed;
    }
}
