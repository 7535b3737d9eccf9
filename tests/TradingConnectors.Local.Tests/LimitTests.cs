using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class LimitTests() : SteppedExchangeTest(options => options.EquityTiers = options.RateLimits = true)
{
    private static readonly OrderRequest Small = Bid(0.0001m, 50_000);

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

        Assert.Equal([.. Enumerable.Repeat("Created", 10), "Failed InsufficientFunds"], ids.Select(Story));
        Assert.Contains("code 10001", Alice.GetOrder(ids[10])!.EndMessage);
    }

    [Fact]
    public async Task A_rate_limited_cancel_is_refused_and_leaves_the_order_on_the_book()
    {
        var ids = Enumerable.Range(0, 400).Select(_ => Exchange.Place("alice", Small)).ToList();

        Assert.Contains("code 5001", Assert.Throws<InvalidOperationException>(() => Exchange.Cancel(ids[0])).Message);
        Alice.Cancel(Alice.GetOrder(ids[0])!.ClientOrderId);
        await Exchange.StepAsync();

        Assert.Contains("code 5001", Assert.Single(Seen<OrderCancelRefused>()).Message);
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
