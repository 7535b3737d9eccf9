using System.Globalization;
using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

public sealed class KeylessTests : SandboxTest
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task A_watcher_that_was_given_the_key_too_follows_the_account_and_broadcasts_nothing()
    {
        await Sandbox.BuyElsewhereAsync(2, 2900);
        var watcher = await StartAsync(options => options.Access = AccountAccess.WatchOnly);

        var own = watcher.Place(Trader.Bid());
        watcher.Connector.Cancel(watcher.Connector.OpenOrders.Single(order => order.IsExternal).ClientOrderId);
        await Sandbox.TakeAsync(Side.Sell, 1, 2900);
        await watcher.UntilAsync(() => watcher.Connector.GetPosition(Pair).Amount == 1);

        Assert.Equal((EndReason.ReadOnly, Sandbox.Account.Address), (watcher.Order(own).EndReason, watcher.Venue.Address));
        Assert.Equal(1, Assert.Single((await watcher.Connector.Account.GetSummaryAsync(Token)).Positions).Amount);
        Assert.Empty(Proxy.Sent);
    }

    [Fact]
    public async Task Watching_an_address_that_the_chain_does_not_know_fails_the_start()
    {
        var failure = await Assert.ThrowsAnyAsync<Exception>(() => StartAsync(options =>
            (options.Access, options.PrivateKey, options.AccountAddress) = (AccountAccess.WatchOnly, null, "dydx14zzueazeh0hj67cghhf9jypslcf9sh2n5k6art")));

        Assert.Contains("has no account on localdydxprotocol. Check DydxOptions.AccountAddress and Network", failure.Message);
    }

    [Fact]
    public async Task Market_data_needs_no_account_and_is_served_where_accounts_are_blocked()
    {
        Configure = options => options.SimulatedMarket = true;
        Sandbox.Server.Dydx.SetGeoBlocked(true);
        var reader = await StartAsync(options => (options.Access, options.PrivateKey) = (AccountAccess.MarketDataOnly, null));
        var (market, account, now) = (reader.Connector.MarketData, reader.Connector.Account, Sandbox.Time.GetUtcNow());

        var candles = await market.GetCandlesAsync(Pair, 3 * Minute, count: 400, Token);

        Assert.Equal((400, now, 3000), (candles.Count, candles[^1].CloseTime, candles[^1].Close));
        Assert.Equal(500, (await market.GetFundingRatesAsync(Pair, now.AddHours(-500), now, Token)).Count);
        Assert.Equal(new FeeRates { Maker = 0.0001m, Taker = 0.0005m }, await account.GetFeeRatesAsync(Pair, Token));
        Assert.True(await account.GetSummaryAsync(Token) is { Equity: 0, Positions: [] });
        Assert.Empty(await account.GetFillsAsync(now.AddDays(-1), now, Token));
        Assert.Empty(reader.Venue.Address);
    }

    [Theory]
    [Slow]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Streamed_candles_are_the_indexers_final_ones_under_faults_and_a_lag_that_comes_and_goes(int seed)
    {
        Configure = options => (options.SimulatedMarket, options.Seed, options.Markets) = (true, seed, [new() { TradingPair = Pair, Price = 3000 }]);
        var reader = await StartAsync(
            options => (options.Access, options.PrivateKey, options.SilenceTimeout) = (AccountAccess.MarketDataOnly, null, TimeSpan.FromSeconds(30)),
            options => options.AttemptTimeout = Minute);
        var stream = new StreamedCandles(reader.Connector, Pair, Minute, history: 5);
        await reader.UntilAsync(() => stream.All.Count >= 5);
        var random = new Random(seed);
        Sandbox.Server.Faults.Use(FaultProfile.Harsh);

        // A faulty node cannot be asked for its height, so blocks are paced instead. Any pace has to give the same result.
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(10));
        for (var block = 0; block < 300; block++)
        {
            if (block % 20 == 0)
            {
                Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.FromSeconds(random.Next(2) * random.Next(45)));
            }

            Sandbox.Time.Advance(SteppedSandbox.BlockInterval);
            await pace.WaitForNextTickAsync(Token);
        }

        Sandbox.Server.Faults.Use(FaultProfile.None);
        Sandbox.Server.Dydx.SetIndexerLag(TimeSpan.Zero);
        var end = Sandbox.Time.GetUtcNow().AddSeconds(40);
        await reader.UntilAsync(() => stream.HasReached(end));

        // A halt of the chain leaves the indexer without a candle, where the stream has an idle one.
        var streamed = stream.All;
        var range = $"fromISO={streamed[0].OpenTime.UtcDateTime:O}&toISO={streamed[^1].CloseTime.UtcDateTime:O}";
        var stated = Sandbox.Get($"/v4/candles/perpetualMarkets/{Pair}?resolution=1MIN&{range}")["candles"]!.AsArray().Reverse().Where(row => (long)row!["trades"]! > 0);
        Assert.Equal(
            stated.Select(row => (DateTimeOffset.Parse((string)row!["startedAt"]!, CultureInfo.InvariantCulture), SteppedSandbox.Number(row["close"]), SteppedSandbox.Number(row["baseTokenVolume"]))),
            streamed.Where(candle => candle.TradeCount > 0).Select(candle => (candle.OpenTime, candle.Close, candle.Volume)));
        Assert.Equal(streamed.SkipLast(1).Select(candle => candle.CloseTime), streamed.Skip(1).Select(candle => candle.OpenTime));
    }
}
