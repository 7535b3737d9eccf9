using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using StopLoss;
using TradingConnectors.Local;

namespace TradingConnectors.Examples.Tests;

/// <summary>The strategy on books that the simulated market never shows. It wants 0.333 ETH, and its stop is at 2,997.6.</summary>
public sealed class ProtectedTradeTests : IAsyncDisposable
{
    private const string Pair = "ETH-USD";

    private readonly LocalExchange _exchange = new(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, SimulatedMarket = false });
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<string> _said = new();
    private readonly Connector _connector;
    private Task _trading = Task.CompletedTask;

    public ProtectedTradeTests()
    {
        _connector = new(_exchange.Venue("alice"));
    }

    public async ValueTask DisposeAsync()
    {
        await _connector.DisposeAsync();
        await _exchange.DisposeAsync();
        _stop.Dispose();
    }

    [Fact]
    public async Task It_protects_what_the_entry_filled_and_when_stopped_says_what_is_left()
    {
        await EnterAsync();

        await _stop.CancelAsync();
        await FinishAsync();

        Assert.Equal("Stopped. A position of 0.2 ETH-USD is left, unprotected.", _said.Last());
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

    private async Task EnterAsync()
    {
        Offer(Side.Buy, 0.05m, 2_999);
        Offer(Side.Sell, 0.2m, 3_001);
        await _exchange.StepAsync();
        await _connector.StartAsync(TestContext.Current.CancellationToken);
        _trading = new ProtectedTrade(_connector, Pair, _said.Enqueue).RunAsync(_stop.Token);
        await UntilProtectedAsync(0.2m);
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
        UntilAsync(() => _connector.OpenOrders.Count(order => order is { State: OrderState.Open, IsUntriggered: true } && order.Amount == amount) == 2);

    private async Task FinishAsync()
    {
        await UntilAsync(() => _trading.IsCompleted);
        await _trading;
        Assert.Empty(_exchange.GetOpenOrderIds("alice"));
    }

    private async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        while (!condition())
        {
            await _exchange.StepAsync();
            await poll.WaitForNextTickAsync(patience.Token);
        }
    }
}
