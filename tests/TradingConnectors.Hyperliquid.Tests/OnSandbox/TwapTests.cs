namespace TradingConnectors.Hyperliquid.Tests;

public sealed class TwapTests : SandboxRig
{
    private static readonly TimeSpan Duration = TimeSpan.FromMinutes(5);
    private static readonly OrderRequest Twap = new()
    {
        TradingPair = Eth,
        Side = Side.Buy,
        Type = OrderType.Market,
        Amount = 1.1m,
        MaxSlippage = 0.03m,
        Twap = new TwapSchedule { Duration = Duration },
    };

    public static TheoryData<string> Refusals => [.. Impossible.Keys];

    private static Dictionary<string, OrderRequest> Impossible => new()
    {
        ["set the order's MaxSlippage to 0.03"] = Twap with { MaxSlippage = null },
        ["has no limit price"] = Twap with { Type = OrderType.Limit, Price = 3000, MaxSlippage = null },
        ["leave Interval out"] = Twap with { Twap = new TwapSchedule { Duration = Duration, Interval = TimeSpan.FromMinutes(1) } },
        ["a whole number of minutes"] = Twap with { Twap = new TwapSchedule { Duration = TimeSpan.FromSeconds(330) } },
        ["TWAP order value too small"] = Twap with { Amount = 0.01m },
        ["cannot be reduce-only"] = Twap with { TradingPair = "PURR/USDC", ReduceOnly = true },
    };

    [Theory]
    [MemberData(nameof(Refusals))]
    public async Task What_the_exchange_cannot_do_is_refused_with_the_rule(string words)
    {
        await TradeAsync();

        var order = await EndAsync(Connector.Place(Impossible[words]));

        Assert.Equal(OrderState.Failed, order.State);
        Assert.Contains(words, order.EndMessage);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_twap_is_one_order_with_a_fill_for_each_slice_streamed_or_not(bool isStreamCut)
    {
        await LiquidAsync(5);
        var id = await RestingAsync(Twap);
        if (isStreamCut)
        {
            Network.MuteStream();
        }

        Time.Advance(Duration + TimeSpan.FromSeconds(1));
        Network.Reconnect();
        await RunToEndAsync(id);

        Assert.Matches(@"^Created(, Filled [\d.]+){10,11}, Completed 1.1$", Tell(id));
        Assert.Equal((1.1m, 0), (Connector.GetPosition(Eth).Amount, Events<ExternalFill>().Count));
    }

    [Theory]
    [InlineData(false, EndReason.Expired)]
    [InlineData(true, EndReason.CancelRequested)]
    public async Task A_twap_that_runs_dry_or_is_cancelled_ends_with_what_it_traded(bool isCancelled, EndReason reason)
    {
        await LiquidAsync(0.15m);
        var id = await RestingAsync(Twap);
        Time.Advance(isCancelled ? TimeSpan.FromMinutes(2) : Duration + TimeSpan.FromSeconds(1));
        if (isCancelled)
        {
            Connector.Cancel(id);
        }

        var order = await RunToEndAsync(id);

        Assert.Equal((reason, 0.15m), (order.EndReason, order.ExecutedAmount));
    }

    [Fact]
    public async Task Twaps_in_a_batch_each_run_once_and_one_whose_reply_is_lost_is_not_taken_for_its_twin()
    {
        await LiquidAsync(5);
        var ids = Connector.Place([Twap, Buy(1, 2900), Twap]).ToList();
        await UntilAsync(() => ids.TrueForAll(id => Story(id).StartsWith("Created", StringComparison.Ordinal)));

        Network.LosesReplies = true;
        ids.Add(Connector.Place(Twap));
        await RunUntilAsync(() => Story(ids[3]).Contains("Created"));

        Assert.Equal(["twap-1", "twap-2", "twap-3"], Connector.OpenOrders.Where(order => order.Twap is not null).Select(order => $"{order.ExchangeOrderId}").Order());
        Assert.Equal(("twap-3", 3), (Connector.GetOrder(ids[3])!.ExchangeOrderId.ToString(), Elsewhere.Ask("twapHistory").GetArrayLength()));
    }

    [Fact]
    public async Task A_twap_that_never_arrived_fails_although_a_twin_was_placed_elsewhere_and_holds_back_the_next()
    {
        await LiquidAsync(5);
        Network.LosesRequests = true;
        var lost = Connector.Place(Twap);
        await UntilAsync(() => Connector.GetOrder(lost)!.IsUnconfirmed);
        var next = Connector.Place(Twap);
        await PlaceElsewhereAsync();

        await RunUntilAsync(() => Connector.GetOrder(next)!.IsDone && Connector.OpenOrders is [{ IsExternal: true }]);

        Assert.Equal("Failed NeverArrived", Tell(lost));
        Assert.Contains("another TWAP on that side of ETH-USD is unconfirmed", Connector.GetOrder(next)!.EndMessage);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_twap_placed_elsewhere_is_adopted_with_its_terms_and_its_past(bool isBeforeStart)
    {
        await OpenSandboxAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, 5, 3000);
        await (isBeforeStart ? Task.CompletedTask : TradeAsync());
        await PlaceElsewhereAsync();
        Time.Advance(TimeSpan.FromSeconds(100));
        await (isBeforeStart ? TradeAsync() : Task.CompletedTask);
        await UntilAsync(() => Connector.OpenOrders.Count == 1);
        var adopted = Connector.OpenOrders[0];

        Time.Advance(Duration);
        var ended = await RunToEndAsync(adopted.ClientOrderId);

        Assert.Equal(Twap, adopted.ToRequest());
        Assert.Equal((OrderState.Filled, 1.1m, 1.1m), (ended.State, ended.ExecutedAmount, Connector.GetPosition(Eth).Amount));
    }

    private Task<ActionReply> PlaceElsewhereAsync() =>
        Elsewhere.ActAsync(new TwapOrderAction(OtherProgram.Eth, Side.Buy, Twap.Amount, reduceOnly: false, minutes: 5, randomize: false));

    private async Task LiquidAsync(decimal offered)
    {
        await TradeAsync();
        await Counterparty.OfferAsync(OtherProgram.Eth, Side.Sell, offered, 3000);
    }
}
