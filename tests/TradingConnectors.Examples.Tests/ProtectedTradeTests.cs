using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using StopLoss;
using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

/// <summary>The strategy on books that the simulated market never shows. It wants 0.333 ETH, and its stop is at 2,997.6.</summary>
public sealed class ProtectedTradeTests : IAsyncDisposable
{
    private const string Pair = "ETH-USD";

    private readonly LocalExchange _exchange = new(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, SimulatedMarket = false });
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<string> _said = new();
    private readonly MemoryJournal _journal = new();
    private Connector _connector;
    private Task _trading = Task.CompletedTask;

    public ProtectedTradeTests()
    {
        _connector = new(_exchange.Venue("alice"), new() { Journal = _journal });
    }

    public async ValueTask DisposeAsync()
    {
        await _connector.DisposeAsync();
        await _exchange.DisposeAsync();
        _stop.Dispose();
    }

    [Fact]
    public async Task It_protects_what_the_entry_filled_and_when_stopped_leaves_the_stop_loss()
    {
        await EnterAsync();

        await _stop.CancelAsync();

        await AssertStopLossIsLeftAsync();
    }

    [Fact]
    public async Task Stopped_while_the_entry_is_under_way_it_still_places_the_stop_loss()
    {
        await StartAsync();
        await UntilAsync(() => _connector.OpenOrders.Count > 0, step: false);

        await _stop.CancelAsync();

        await AssertStopLossIsLeftAsync();
    }

    [Fact]
    public async Task With_a_journal_the_next_run_goes_on_with_the_open_trade_and_buys_nothing()
    {
        await EnterAsync();
        await _stop.CancelAsync();
        await AssertStopLossIsLeftAsync();
        Offer(Side.Sell, 1, 3_005);
        Offer(Side.Buy, 1, 3_004);

        _connector = new(_exchange.Venue("alice"), new() { Journal = _journal });
        await _connector.StartAsync(TestContext.Current.CancellationToken);
        _trading = new ProtectedTrade(_connector, Pair, _said.Enqueue) { Clock = TimeProvider.System }.RunAsync(CancellationToken.None);
        await UntilProtectedAsync(0.2m);
        _exchange.SetPrice(Pair, 3_004);
        await FinishAsync();

        Assert.Equal(("The take-profit sold at 3004. No position is left.", 0), (_said.Last(), _exchange.GetPosition("alice", Pair).Amount));
    }

    [Fact]
    public async Task A_stop_loss_that_is_cancelled_elsewhere_is_placed_again()
    {
        await EnterAsync();
        var first = _connector.OpenOrders.Single(order => order.Tag == "stop-loss");

        _exchange.Cancel(first.ExchangeOrderId!.Value);
        await _exchange.StepAsync();
        await _stop.CancelAsync();

        await AssertStopLossIsLeftAsync();
    }

    [Fact]
    public async Task After_a_partly_filled_exit_it_protects_the_rest_and_sells_it()
    {
        await EnterAsync();
        await SellIntoTheOnlyBidAsync();
        await UntilProtectedAsync(0.15m);

        Offer(Side.Buy, 1, 2_990);
        _exchange.SetPrice(Pair, 2_990);
        await FinishAsync();

        Assert.Equal(("The stop-loss sold at 2990. No position is left.", 0), (_said.Last(), _exchange.GetPosition("alice", Pair).Amount));
    }

    [Fact]
    public async Task An_exit_that_finds_no_buyer_is_an_error_that_says_what_is_left()
    {
        await EnterAsync();
        await SellIntoTheOnlyBidAsync();
        _exchange.SetPrice(Pair, 2_990);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(FinishAsync);

        Assert.StartsWith("0.15 ETH-USD is left unprotected, because the stop-loss sold nothing", error.Message);
        Assert.Empty(_exchange.GetOpenOrderIds("alice"));
    }

    private async Task AssertStopLossIsLeftAsync()
    {
        await UntilAsync(() => _trading.IsCompleted);
        await _trading;
        var stopLoss = Assert.Single(_connector.OpenOrders);
        await _connector.DisposeAsync();
        await _exchange.StepAsync();

        Assert.Equal("Stopped. A position of 0.2 ETH-USD is left, with its stop-loss at 2997.6 on the exchange.", _said.Last());
        Assert.Equal([stopLoss.ExchangeOrderId!.Value], _exchange.GetOpenOrderIds("alice"));
    }

    private async Task EnterAsync()
    {
        await StartAsync();
        await UntilProtectedAsync(0.2m);
    }

    private async Task StartAsync()
    {
        Offer(Side.Buy, 0.05m, 2_999);
        Offer(Side.Sell, 0.2m, 3_001);
        await _exchange.StepAsync();
        await _connector.StartAsync(TestContext.Current.CancellationToken);
        _trading = new ProtectedTrade(_connector, Pair, _said.Enqueue) { Clock = TimeProvider.System }.RunAsync(_stop.Token);
    }

    // The price dips for one block only, so that the next stop does not fire at once.
    private async Task SellIntoTheOnlyBidAsync()
    {
        _exchange.SetPrice(Pair, 2_997);
        await _exchange.StepAsync();
        _exchange.SetPrice(Pair, 3_000);
        await _exchange.StepAsync();
    }

    private void Offer(Side side, decimal amount, decimal price) =>
        _exchange.Place("bob", new OrderRequest { TradingPair = Pair, Side = side, Amount = amount, Price = price });

    private Task UntilProtectedAsync(decimal amount) =>
        UntilAsync(() => _connector.OpenOrders.Count(order => order is { State: OrderState.Open, IsUntriggered: true } && order.Amount >= amount) == 2
            && _connector.OpenOrders.Any(order => order.Tag == "stop-loss" && order.Amount == amount));

    private async Task FinishAsync()
    {
        await UntilAsync(() => _trading.IsCompleted);
        await _trading;
        Assert.Empty(_exchange.GetOpenOrderIds("alice"));
    }

    private async Task UntilAsync(Func<bool> condition, bool step = true)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        while (!condition())
        {
            if (step)
            {
                await _exchange.StepAsync();
            }

            await poll.WaitForNextTickAsync(patience.Token);
        }
    }
}
