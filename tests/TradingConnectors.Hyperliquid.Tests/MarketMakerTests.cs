using System.Text.Json.Nodes;
using MarketMaker;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>The example's strategy class, as it is, on this venue.</summary>
public sealed class MarketMakerTests : ConnectorRig
{
    [Fact]
    public async Task The_strategy_quotes_from_a_recorded_book_and_account_and_follows_recorded_replies()
    {
        var meta = Recorded("info-meta.json");
        Exchange.UseMeta(meta);
        Exchange.AnswerInfo("clearinghouseState", Recorded("info-clearinghouse-state-isolated.json"));
        Exchange.AnswerActions("order", Execution.DoesNotRun, Recorded("exchange-error-unknown-signer.json"));
        Exchange.AnswerActions("order", Execution.DoesNotRun, Recorded("exchange-order-error-min-value.json"));
        Exchange.AnswerActions("order", Execution.DoesNotRun, Recorded("exchange-order-resting.json"));
        Exchange.AnswerActions("cancel", Execution.DoesNotRun, Recorded("exchange-cancel-success.json"));
        FillUpTheSellSide("HYPE", price: 50);
        await StartAsync("hype-usd");
        var book = JsonNode.Parse(Recorded("ws-l2-book.json"))!;
        book["data"]!["time"] = Time.GetUtcNow().AddSeconds(1).ToUnixTimeMilliseconds();
        Exchange.Push(book.ToJsonString());

        await QuoteUntilAsync("hype-usd", () => TickUntilAsync(() => Own().Any()));
        var cancel = Assert.Single(await Connector.CancelAllAsync());

        // The clock can run on between a decision and its sending. Such an order fails unsent, and the strategy quotes again.
        Assert.Equal([EndReason.Unauthorized, EndReason.BelowMinimum], Events<OrderFailed>().Select(failed => failed.Reason).Where(reason => reason != EndReason.QueuedTooLong));
        Assert.Equal((CancelOutcome.Acknowledged, "41569111732"), (cancel.Outcome, cancel.Order!.ExchangeOrderId.ToString()));
        Assert.Contains("\"o\":41569111732", Assert.Single(Sent("cancel")));
        Assert.Equal(2, Connector.GetPosition("HYPE-USD").Amount);

        // The recorded mid is 34.968: 500 USD is 14.29 HYPE, and 3 basis points below the centre is 34.957.
        var asset = JsonNode.Parse(meta)!["universe"]!.AsArray().ToList().FindIndex(market => (string?)market!["name"] == "HYPE");
        Assert.Equal(3, SentOrders().Count);
        Assert.All(SentOrders(), order => Assert.Equal(
            (asset, true, "34.957", "14.29", "Alo"),
            ((int)order["a"]!, (bool)order["b"]!, (string?)order["p"], (string?)order["s"], (string?)order["t"]!["limit"]!["tif"])));
    }

    [Fact]
    public async Task A_recorded_fill_reaches_the_strategys_order_once()
    {
        Exchange.UseMeta(Recorded("info-meta-testnet.json"));

        // The reply and the fill were recorded for different orders, so the reply is given the fill's oid.
        Exchange.AnswerActions("order", Execution.DoesNotRun, Recorded("exchange-order-resting.json").Replace("41569111732", "37907159219"));
        Exchange.AddLiquidity("ETH", Side.Buy, 4308, 1);
        Exchange.AddLiquidity("ETH", Side.Sell, 4309.5m, 1);
        FillUpTheSellSide("ETH", price: 5000);
        await StartAsync();
        await QuoteUntilAsync("ETH-USD", () => TickUntilAsync(() => Own().Any()));

        Exchange.AnswerInfo("userFillsByTime", Recorded("info-user-fills-by-time.json"));
        foreach (var ready in new[] { 2, 3 })
        {
            Exchange.DropSockets();
            await RunUntilAsync(() => Events<ConnectionChanged>().Count(change => change.IsReady) == ready);
        }

        var fill = Assert.Single(Events<OrderFilled>());
        Assert.Equal((4307.4m, 0.0025m, 0.004845m, 4307.4m), (fill.Price, fill.Amount, fill.Fee, fill.Order.Price));
    }

    [Fact]
    public async Task On_recorded_metadata_the_strategy_trades_both_sides_and_leaves_no_order()
    {
        Exchange.UseMeta(Recorded("info-meta.json"));
        Exchange.AnswerActions("cancel", Execution.Runs, Recorded("exchange-cancel-error-repeated.json"));
        Exchange.AddLiquidity("BTC", Side.Buy, 59_970, 1);
        Exchange.AddLiquidity("BTC", Side.Sell, 60_030, 1);
        await StartAsync();

        await QuoteUntilAsync(Btc, async () =>
        {
            foreach (var taker in new[] { Side.Sell, Side.Sell, Side.Buy })
            {
                await TickUntilAsync(() => Exchange.Trade("BTC", taker, taker == Side.Buy ? 60_029 : 59_971, 1) > 0);
            }

            await TickUntilAsync(() => Events<OrderCompleted>().Count == 3 && Exchange.OpenOrders.Count == 2);
        });
        var cancels = Connector.CancelAllAsync(new CancelAllOptions { WaitForEnd = true, Timeout = TimeSpan.FromHours(1) }, CancellationToken.None);
        await RunUntilAsync(() => cancels.IsCompleted);

        OrderStories.AssertWhole(Events<ConnectorEvent>());
        Assert.Equal([Side.Buy, Side.Buy, Side.Sell], Events<OrderFilled>().Select(fill => fill.Side));
        Assert.Equal(Exchange.Position("BTC"), Connector.GetPosition(Btc).Amount);
        Assert.Empty(Exchange.OpenOrders);
    }

    [Fact]
    [Slow]
    public async Task The_example_program_trades_on_the_server_that_its_sandbox_option_names()
    {
        using var exchange = new FakeHyperliquid();
        exchange.ServeSandboxInfo();
        exchange.AddLiquidity("SOL", Side.Buy, 149.9m, 100);
        exchange.AddLiquidity("SOL", Side.Sell, 150.1m, 100);

        var run = await ExampleRun.ToEndAsync("--venue", "hyperliquid", "--sandbox", exchange.Url.ToString(), "--pair", "sol-usd", "--seconds", "4");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Equal([Side.Buy, Side.Sell], exchange.Orders.Select(order => order.Side).Distinct().Order());
        Assert.Empty(exchange.OpenOrders);
    }

    protected override ConnectorOptions Patience()
    {
        var options = base.Patience();
        options.MaxMarketDataAge = AttemptTimeout;
        return options;
    }

    private static string Recorded(string file) => SharedData.Recorded("hyperliquid", file);

    private IEnumerable<OrderCreated> Own() => Events<OrderCreated>().Where(created => !created.Order.IsExternal);

    // A recorded reply answers one order. With its limit used up on one side, the strategy sends one at a time.
    private void FillUpTheSellSide(string coin, decimal price) => Exchange.PlaceElsewhere(coin, Side.Sell, price, size: 1000);

    /// <summary>Moves the clock for the strategy's timer, but not while an order is on its way.</summary>
    private Task TickUntilAsync(Func<bool> condition) => UntilAsync(() =>
    {
        var isBusy = Connector.OpenOrders.Any(order => order.State is OrderState.PendingCreate or OrderState.PendingSubmit);
        Time.Advance(TimeSpan.FromMilliseconds(isBusy ? 0 : 50));
        return condition();
    });

    private async Task QuoteUntilAsync(string pair, Func<Task> done)
    {
        using var stop = new CancellationTokenSource();
        var quoting = new StrategyRunner(new Quoter(pair), [Connector], new StrategyOptions { CancelOnStop = false, StopTimeout = AttemptTimeout }).RunAsync(stop.Token);
        try
        {
            await done();
        }
        finally
        {
            await stop.CancelAsync();
        }

        await quoting;
    }
}
