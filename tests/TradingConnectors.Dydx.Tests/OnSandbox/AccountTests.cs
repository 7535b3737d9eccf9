using TradingConnectors.Sandbox;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

public sealed class AccountTests : SandboxTest
{
    [Fact]
    public async Task A_book_beyond_the_indexers_limit_is_refused_at_once_with_the_limit()
    {
        var pairs = Enumerable.Range(1, 33).Select(number => $"COIN{number}-USD").ToList();
        Configure = options => options.Markets = [.. pairs.Select(pair => new SandboxMarket { TradingPair = pair, Price = 100 })];
        var trader = await StartAsync(configureConnector: options => options.TradingPairs = pairs[..32]);

        var refusal = await Assert.ThrowsAsync<ConnectorException>(() => trader.Connector.WatchOrderBookAsync(pairs[32], Token));

        Assert.Contains("at most 32 pairs", refusal.Message);
        Assert.Equal(pairs[0], (await trader.Connector.WatchOrderBookAsync(pairs[0], Token)).TradingPair);
    }

    [Fact]
    public async Task A_permissioned_key_trades_and_cancels_for_its_owner()
    {
        Configure = options => options.Accounts = [new() { ApiWallets = 2 }, new()];
        var key = Sandbox.Account.PermissionedKeys[1];
        var trader = await StartAsync(options => (options.PrivateKey, options.AccountAddress, options.AuthenticatorId) = (key.PrivateKey, Sandbox.Account.Address, key.AuthenticatorId));
        var ids = trader.Connector.Place([Bid(3000), Bid(), ShortBid(), ShortBid()]);
        await trader.UntilAsync(() => ids.All(id => trader.Story(id) == "Created"));

        await Sandbox.TakeAsync(Side.Sell, 1, 3000);

        await trader.ExpectAsync(ids[0], "Created, Filled 1, Completed 1");
        await AssertAccountedForAsync(trader);
        Assert.Equal((0, "ok"), (Sandbox.OpenOrders, Proxy.Verdicts.First()));
    }

    [Fact]
    public async Task Subaccounts_share_one_sequence_and_nothing_else()
    {
        Configure = options => options.Accounts = [new() { SubAccounts = 1 }, new()];
        var main = await StartAsync(options => (options.PrivateKey, options.Mnemonic) = (null, Sandbox.Account.Mnemonic));
        var second = await StartAsync(options => options.Subaccount = 1);
        var unfunded = await StartAsync(options => options.Subaccount = 2);

        var ids = Enumerable.Range(0, 5).Select(_ => (main.Place(Bid(3000)), second.Place(Bid(3000) with { Side = Side.Sell }))).ToList();

        await main.UntilAsync(() => ids.TrueForAll(pair => main.Order(pair.Item1).IsDone && second.Order(pair.Item2).IsDone));
        Assert.Equal((5m, -5m), (main.Connector.GetPosition(Pair).Amount, second.Connector.GetPosition(Pair).Amount));
        Assert.Equal(Enumerable.Repeat("ok", 10), Proxy.Verdicts);
        Assert.Equal(0, unfunded.Connector.GetBalance("USDC").Total);
    }

    [Fact]
    [Slow]
    public async Task Stateful_orders_wait_for_room_in_a_block_and_fail_unsent_once_the_allowance_is_gone()
    {
        Configure = options => options.RateLimits = true;
        var trader = await StartAsync(options =>
        {
            options.RateLimits = new DydxRateLimits();
            options.MaxRateLimitWait = TimeSpan.FromSeconds(60);
            options.TimeProvider = TimeProvider.System;
            options.BlockInterval = TimeSpan.FromSeconds(1);
        });

        var ids = trader.Connector.Place([.. Enumerable.Range(0, 22).Select(index => Bid(2900 + index))]);
        for (var admitted = 2; admitted <= 18; admitted += 2)
        {
            await trader.UntilAsync(() => Proxy.Verdicts.Count >= admitted, advance: false);
            Sandbox.Time.Advance(SteppedSandbox.BlockInterval);
        }

        await trader.UntilAsync(() => ids.All(id => trader.Story(id) != ""), advance: false);
        Assert.Equal(Enumerable.Repeat("ok", 18), Proxy.Verdicts);
        Assert.Equal(4, ids.Count(id => trader.Story(id) == "Failed RateLimited"));
    }

    [Fact]
    public async Task The_orders_of_a_list_share_one_wait_for_room()
    {
        var trader = await StartAsync(options => options.RateLimits = new DydxRateLimits());
        trader.Advance = () => Task.Run(() => Sandbox.Time.Advance(TimeSpan.FromMilliseconds(25)));

        var ids = trader.Connector.Place([.. Enumerable.Repeat(Bid(), 20)]);

        await trader.UntilAsync(() => trader.Story(ids[^1]) != "");
        Assert.Contains("Failed RateLimited", ids.Select(trader.Story));
    }

    [Fact]
    public async Task Short_term_orders_leave_a_tenth_of_their_allowance_to_cancels()
    {
        var trader = await StartAsync(options => options.RateLimits = new DydxRateLimits { ShortTermMessagesPer5Blocks = 10 });

        var ids = trader.Connector.Place([.. Enumerable.Repeat(ShortBid(), 10)]);

        await trader.UntilAsync(() => ids.All(id => trader.Story(id) != ""), advance: false);
        Assert.Equal("Failed RateLimited", trader.Story(ids[^1]));
        Assert.Equal(Enumerable.Repeat(CancelOutcome.Acknowledged, 9), (await trader.Connector.CancelAllAsync()).Select(result => result.Outcome));
    }

    [Fact]
    public async Task The_entry_price_stays_the_average_cost_although_the_indexer_weighs_all_that_was_ever_opened()
    {
        var trader = await StartLongAsync(1);
        await Sandbox.OfferAsync(Side.Buy, 0.9m, 3000);
        await trader.ExpectAsync(trader.Place(Close(3000, 0.9m)), "Created, Filled 0.9, Completed 0.9");
        await Sandbox.OfferAsync(Side.Sell, 0.9m, 3300);
        await trader.ExpectAsync(trader.Place(Bid(3300, 0.9m)), "Created, Filled 0.9, Completed 0.9");

        // The connector is ready again only once it has compared its position with the indexer's.
        Sandbox.Server.Dydx.DropSockets();
        await trader.UntilAsync(() => !trader.Connector.IsReady, advance: false);
        await trader.UntilAsync(() => trader.Connector.IsReady);

        Assert.Equal(3270, trader.Connector.GetPosition(Pair).EntryPrice);
    }

    [Fact]
    public async Task A_liquidation_is_an_external_fill_that_moves_the_position()
    {
        Configure = options => options.Accounts = [new() { Balance = 100 }, new()];
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        var trader = await StartAsync();
        await trader.ExpectAsync(trader.Connector.Buy(Pair, 1), "Created, Filled 1, Completed 1");
        await Sandbox.OfferAsync(Side.Buy, 1, 2925);

        Sandbox.Server.SetPrice(Pair, 2925);

        await trader.UntilAsync(() => trader.Connector.GetPosition(Pair).Amount == 0);
        Assert.All(trader.Events.OfType<ExternalFill>().DefaultIfEmpty(), fill => Assert.Equal((FillOrigin.Liquidation, Side.Sell), (fill!.Origin, fill.Side)));
        await AssertAccountedForAsync(trader);
    }

    [Fact]
    public async Task A_long_pays_funding_while_the_book_stands_above_the_oracle()
    {
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        var trader = await StartAsync(configureConnector: options => options.ReconcileInterval = TimeSpan.FromSeconds(30));
        await trader.ExpectAsync(trader.Connector.Buy(Pair, 1), "Created, Filled 1, Completed 1");
        await Sandbox.OfferAsync(Side.Buy, 100, 3010);

        Sandbox.Time.Advance(TimeSpan.FromMinutes(61));

        await trader.UntilAsync(() => trader.Events.OfType<FundingPaid>().Any());
        Assert.True(Assert.Single(trader.Events.OfType<FundingPaid>()) is { TradingPair: Pair, Amount: < 0, Rate: > 0, PositionAmount: 1 });
    }

    [Fact]
    public async Task Prices_trades_and_books_follow_the_exchange_across_a_reconnect()
    {
        var trader = await StartAsync();
        await trader.ExpectAsync(trader.Connector.Sell(Pair, 100, 3010), "Created");
        Assert.Equal(3000, (await trader.Connector.WatchPricesAsync(Pair, Token)).MarkPrice);
        Assert.Equal(60_000, (await trader.Connector.WatchPricesAsync("btc-usd", Token)).OraclePrice);
        await trader.Connector.WatchOrderBookAsync(Pair, Token);
        var firstTrade = trader.Connector.WatchTradesAsync(Pair, Token).FirstAsync(Token).AsTask();

        Sandbox.Server.Dydx.DropSockets();
        await trader.UntilAsync(() => !trader.Connector.IsReady, advance: false);
        Sandbox.Server.SetPrice(Pair, 3005);
        await trader.UntilAsync(() => trader.Connector.GetPrices(Pair)?.MarkPrice == 3005 && trader.Connector.GetOrderBook(Pair)?.BestAsk == 3010);
        trader.Advance = () => Sandbox.TakeAsync(Side.Buy, 0.01m, 3010);

        await trader.UntilAsync(() => firstTrade.IsCompleted);
        Assert.True(await firstTrade is { Side: Side.Buy, Price: 3010, Amount: 0.01m });
    }

    [Fact]
    public async Task Orders_that_end_while_the_stream_is_down_end_with_their_totals()
    {
        var trader = await StartAsync();
        var ids = trader.Connector.Place([Bid(3000), ShortBid(2990)]);
        await trader.UntilAsync(() => ids.All(id => trader.Story(id) == "Created"));
        Sandbox.Server.Dydx.DropSockets();
        await Sandbox.Counterparty.PlaceAsync(Side.Sell, 1.25m, 2990, isImmediate: true);

        Sandbox.Time.Advance(20 * SteppedSandbox.BlockInterval);

        await trader.ExpectAsync(ids[0], "Created, Filled 1, Completed 1");
        await trader.ExpectAsync(ids[1], "Created, Filled 0.25, Cancelled 0.25 Expired");
        await AssertAccountedForAsync(trader);
    }
}
