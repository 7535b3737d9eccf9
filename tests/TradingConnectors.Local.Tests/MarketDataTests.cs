using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public class MarketDataTests : SteppedExchangeTest
{
    [Fact]
    public async Task Watched_prices_follow_the_oracle_and_give_the_hourly_funding_rate()
    {
        var first = await Alice.WatchPricesAsync("btc-usd", TestContext.Current.CancellationToken);

        await JumpAsync(61_000.5m);

        Assert.Equal(new() { TradingPair = Btc, MarkPrice = 60_000, OraclePrice = 60_000, FundingRate = 0.0000125m }, first);
        Assert.Equal(61_000.5m, Alice.GetPrices(Btc)?.MarkPrice);
    }

    [Fact]
    public async Task Equity_follows_the_mark_with_the_block_that_moves_it()
    {
        await TradeAsync(Bid(1, 60_000));
        Exchange.SetBalance("alice", 10_000);

        Exchange.SetPrice(Btc, 57_000);
        await Exchange.StepAsync();

        Assert.Equal(7_000, Alice.GetBalance("USDC").Total);
    }

    [Fact]
    public async Task Trades_between_others_are_streamed_with_the_takers_side()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var first = Alice.WatchTradesAsync(Btc, patience.Token).FirstAsync(patience.Token).AsTask();

        // The watch begins in the background, so trade until it has.
        while (!first.IsCompleted)
        {
            Exchange.Place("bob", Bid(0.0001m, 59_990));
            Exchange.Place("carol", Immediate(Ask(0.0002m, 59_000)));
            await Exchange.StepAsync();
            await Task.Yield();
        }

        Assert.True(await first is { TradingPair: Btc, Side: Side.Sell, Price: 59_990, Amount: 0.0001m });
    }
}
