using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class LimitTests() : SteppedExchangeTest(options => options.EquityTiers = options.RateLimits = true)
{
    private static readonly OrderRequest Small = Bid(0.0001m, 50_000);
    private static readonly OrderRequest Stop = Market(Side.Sell, 0.0001m) with { ReduceOnly = true, Trigger = OrderTrigger.StopLoss(50_000) };

    [Fact]
    public async Task The_third_stateful_order_in_a_block_is_rate_limited()
    {
        var ids = Alice.Place([LongTerm(Small), LongTerm(Small), LongTerm(Small)]);
        await Exchange.StepAsync();

        Assert.Equal(["Created", "Created", "Failed RateLimited"], ids.Select(Story));
        Assert.Contains("code 5001", Alice.GetOrder(ids[2])!.EndMessage);
    }

    [Fact]
    public async Task Fifty_usdc_allow_ten_stateful_orders()
    {
        Exchange.SetBalance("alice", 50);
        List<ClientOrderId> ids = [];
        while (ids.Count < 11)
        {
            ids.Add(Alice.Place(LongTerm(Small)));
            await Exchange.StepAsync();
        }

        Assert.Equal([.. Enumerable.Repeat("Created", 10), "Failed OpenOrderLimit"], ids.Select(Story));
        Assert.Contains("too many open orders", Alice.GetOrder(ids[10])!.EndMessage);
    }

    [Fact]
    public async Task A_position_keeps_a_place_in_its_equity_tier_for_a_stop()
    {
        await TradeAsync(Bid(0.0001m, 60_000));
        Exchange.SetBalance("alice", 50);
        for (var placed = 0; placed < 10; placed++)
        {
            Alice.Place(LongTerm(Small));
            await Exchange.StepAsync();
        }

        var ids = Alice.Place([Stop, Small]);
        await Exchange.StepAsync();

        Assert.Equal(["Created", "Created"], ids.Select(Story));
    }

    [Fact]
    public async Task The_exchanges_own_refusal_for_a_full_tier_says_too_many_open_orders()
    {
        Exchange.SetBalance("bob", 50);
        for (var placed = 0; placed < 10; placed++)
        {
            Exchange.Place("bob", LongTerm(Small));
            await Exchange.StepAsync();
        }

        var refusal = Assert.Throws<InvalidOperationException>(() => Exchange.Place("bob", LongTerm(Small)));

        Assert.Matches("too many open orders.*code 10001", refusal.Message);
    }

    [Fact]
    public async Task Plain_orders_leave_a_share_of_the_stateful_allowance_to_a_stop_and_are_told_when_to_try_again()
    {
        await TradeAsync(Bid(0.0001m, 60_000));
        List<ClientOrderId> ids = [];
        while (ids.Count < 20)
        {
            ids.Add(Alice.Place(LongTerm(Small)));
            await Exchange.StepAsync();
        }

        var stop = Alice.Place(Stop);
        await Exchange.StepAsync();

        Assert.Equal("Created", Story(stop));
        Assert.Equal([.. Enumerable.Repeat("Created", 16), .. Enumerable.Repeat("Failed RateLimited", 4)], ids.Select(Story));
        Assert.Matches("20 .* in 100 blocks.*4 are kept.*Try again in 81 blocks, about 20.25 seconds", Alice.GetOrder(ids[^1])!.EndMessage);

        // That was two blocks ago, and the stop has added one to the wait.
        await Exchange.StepAsync(79);
        var early = Alice.Place(LongTerm(Small));
        await Exchange.StepAsync();
        var again = Alice.Place(LongTerm(Small));
        await Exchange.StepAsync();
        Assert.Equal(("Failed RateLimited", "Created"), (Story(early), Story(again)));
    }

    [Fact]
    public async Task Quotes_leave_a_share_of_the_short_term_allowance_to_a_close_and_a_cancel()
    {
        await TradeAsync(Bid(0.0001m, 60_000));
        Exchange.Place("bob", Bid(1, 59_000));
        var quotes = Alice.Place([.. Enumerable.Repeat(Small, 400)]);
        await UntilAsync(() => quotes.All(id => Story(id) != ""));

        var close = Alice.Place(Immediate(Ask(0.0001m, 59_000)) with { ReduceOnly = true });
        var cancel = await Alice.CancelAsync(quotes.First(id => !Alice.GetOrder(id)!.IsDone));
        await Exchange.StepAsync();

        Assert.Equal((OrderState.Filled, CancelOutcome.Acknowledged), (Outcome(close).State, cancel.Outcome));
    }

    [Fact]
    public async Task A_blocks_worth_of_quotes_can_be_cancelled_in_that_block()
    {
        var quotes = Alice.Place([.. Enumerable.Repeat(Small, 320)]);
        await UntilAsync(() => quotes.All(id => Story(id) == "Created"));

        var results = await Alice.CancelAllAsync();

        Assert.All(results, result => Assert.Equal(CancelOutcome.Acknowledged, result.Outcome));
        Assert.Empty(Exchange.GetOrderBook(Btc).Bids);
    }

    [Fact]
    public async Task A_stop_that_finds_the_blocks_allowance_used_goes_into_the_next_block_unless_it_is_cancelled()
    {
        await TradeAsync(Bid(0.0001m, 60_000));
        Exchange.Place("alice", LongTerm(Small));
        Exchange.Place("alice", LongTerm(Small));

        var stops = Alice.Place([Stop, Stop, Stop, Stop]);
        await Exchange.StepAsync();
        Alice.Cancel(stops[3]);
        await Exchange.StepAsync(2);

        Assert.Equal(["Created", "Created", "Created", "Failed CancelledBeforeSending"], stops.Select(Story));
        Assert.Equal(5, Exchange.GetOpenOrderIds("alice").Count);
    }

    [Fact]
    public async Task A_rate_limited_cancel_is_refused_and_leaves_the_order_on_the_book()
    {
        var ids = Enumerable.Range(0, 400).Select(_ => Exchange.Place("alice", Small)).ToList();

        Assert.Contains("code 5001", Assert.Throws<InvalidOperationException>(() => Exchange.Cancel(ids[0])).Message);
        Alice.Cancel(Alice.GetOrder(ids[0])!.ClientOrderId);
        await Exchange.StepAsync();

        Assert.Matches("code 5001.*400 .* in a block.*Try again in the next block", Assert.Single(Seen<OrderCancelRefused>()).Message);
        Assert.Equal(0.04m, Exchange.GetOrderBook(Btc).Bids[0].Amount);
    }

    [Fact]
    public async Task The_simulated_market_stays_within_the_limits()
    {
        await using var exchange = new LocalExchange(new() { ManualBlocks = true, EquityTiers = true, RateLimits = true });

        await exchange.StepAsync(150);

        Assert.Equal((10, 10), (exchange.GetOrderBook(Btc).Bids.Length, exchange.GetOrderBook(Btc).Asks.Length));
    }
}
