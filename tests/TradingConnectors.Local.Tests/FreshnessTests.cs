using Microsoft.Extensions.Time.Testing;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

/// <summary>An exchange on a fake clock whose book and prices stand still, with a connector that watches both.</summary>
public sealed class FreshnessTests : IAsyncDisposable
{
    private static readonly TimeSpan Block = TimeSpan.FromMilliseconds(250);

    private readonly FakeTimeProvider _clock = new();
    private readonly FaultPlan _faults = new(seed: 1);
    private LocalExchange _exchange = null!;
    private Connector _alice = null!;

    private bool IsServed => _alice.GetOrderBook(Btc) is not null && _alice.GetPrices(Btc) is not null;

    private bool IsWithdrawn => _alice.GetOrderBook(Btc) is null && _alice.GetPrices(Btc) is null;

    public async ValueTask DisposeAsync()
    {
        await _alice.DisposeAsync();
        await _exchange.DisposeAsync();
    }

    [Theory]
    [InlineData(Fault.HaltedChain)]
    [InlineData(Fault.SilentStream)]
    public async Task The_book_and_prices_are_withdrawn_while_nothing_confirms_them_and_then_come_back(Fault fault)
    {
        await StartAsync(manualBlocks: false);

        // The change of balance is a message, and so the stream's chance to fall silent.
        _faults.ArmOnce(fault);
        _exchange.SetBalance("alice", 5_000);
        _clock.Advance(TimeSpan.FromSeconds(4));

        Assert.True(IsWithdrawn);
        _clock.Advance(TimeSpan.FromSeconds(40));
        await WaitUntilAsync(() => IsServed, Block);
    }

    [Fact]
    public async Task A_quiet_market_stays_served_and_is_dated_by_the_last_block()
    {
        await StartAsync(manualBlocks: false);

        _clock.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal((_clock.GetUtcNow(), _clock.GetUtcNow()), (_alice.GetOrderBook(Btc)?.Timestamp, _alice.GetPrices(Btc)?.Timestamp));
    }

    [Fact]
    public async Task A_stepped_exchange_does_not_go_stale_while_nobody_steps_it()
    {
        await StartAsync(manualBlocks: true);

        _clock.Advance(TimeSpan.FromHours(1));
        Assert.True(IsServed);
        await _exchange.StepAsync();

        Assert.True(IsServed);
    }

    [Fact]
    public async Task During_a_halt_a_market_order_is_not_priced_from_the_old_book_and_a_close_with_a_limit_still_goes_out()
    {
        await StartAsync(manualBlocks: false);
        _exchange.Place("bob", Ask(1, 60_000));
        _exchange.Place("alice", Immediate(Bid(1, 60_000)));
        _clock.Advance(Block);
        _faults.ArmOnce(Fault.HaltedChain);
        _clock.Advance(TimeSpan.FromSeconds(4));

        var plain = _alice.Place(Market(Side.Sell, 0.5m));
        var close = _alice.Place(Immediate(Ask(0.5m, 59_000)) with { ReduceOnly = true });

        await WaitUntilAsync(() => _alice.GetOrder(plain)!.IsDone && _alice.GetOrder(close)!.State == OrderState.Open, step: TimeSpan.Zero);
        await WaitUntilAsync(() => _alice.GetOrder(close)!.IsDone, Block);
        Assert.Equal((OrderState.Failed, OrderState.Filled), (_alice.GetOrder(plain)!.State, _alice.GetOrder(close)!.State));
    }

    [Fact]
    public async Task A_close_is_priced_from_the_mark_when_the_watched_book_is_withdrawn_and_its_query_fails()
    {
        await StartAsync(manualBlocks: false);
        _exchange.Place("bob", Ask(1, 60_000));
        _exchange.Place("alice", Immediate(Bid(1, 60_000)));
        _clock.Advance(Block);
        _faults.ArmOnce(Fault.SilentStream);
        _exchange.SetBalance("alice", 5_000);
        _clock.Advance(TimeSpan.FromSeconds(4));

        _faults.ArmOnce(Fault.ServerErrorBefore);
        var close = _alice.Place(Market(Side.Sell, 1) with { ReduceOnly = true, MaxSlippage = 0.05m });

        await WaitUntilAsync(() => _alice.GetOrder(close)!.State is OrderState.Open or OrderState.Failed, step: TimeSpan.Zero);
        Assert.Equal((OrderState.Open, 57_000), (_alice.GetOrder(close)!.State, _alice.GetOrder(close)!.Price));
    }

    private async Task WaitUntilAsync(Func<bool> holds, TimeSpan step)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        while (!holds())
        {
            _clock.Advance(step);
            await poll.WaitForNextTickAsync(patience.Token);
        }
    }

    private async Task StartAsync(bool manualBlocks)
    {
        _exchange = new(new() { TimeProvider = _clock, ManualBlocks = manualBlocks, SimulatedMarket = false });
        _exchange.Place("bob", LongTerm(Bid(1, 59_000)));
        _alice = new(_exchange.Venue("alice", _faults), new() { TradingPairs = [Btc] });
        await _alice.StartAsync(TestContext.Current.CancellationToken);
        await _alice.WatchPricesAsync(Btc, TestContext.Current.CancellationToken);
        _clock.Advance(Block);
    }
}
