using HedgedMaker;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

/// <summary>The maker's fills come from a local exchange. They are hedged on a Hyperliquid book that holds only what the test puts there.</summary>
public sealed class HedgerTests : IAsyncLifetime
{
    private const string Pair = "ETH-USD";

    private readonly LocalExchange _exchange = new(new() { BlockInterval = TimeSpan.FromMilliseconds(50) });
    private readonly FakeTimeProvider _time = new();
    private readonly MemoryJournal _journal = new();
    private SandboxServer _sandbox = null!;
    private Connector _maker = null!;
    private Connector _hedge = null!;
    private Connector _other = null!;
    private FaultyVenue _venue = null!;
    private Hedging _hedging = null!;
    private Task _running = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        _sandbox = await SandboxServer.StartAsync(new SandboxOptions { SimulatedMarket = false, RateLimits = false, BlockInterval = TimeSpan.FromMilliseconds(100) }, Token);
        _maker = new Connector(_exchange.Venue("maker"));
        _other = new Connector(Venue(1), new ConnectorOptions { CancelOnStop = false });
        await Task.WhenAll(_maker.StartAsync(Token), _other.StartAsync(Token));
        _other.Buy(Pair, 0.2m, 2_999);
        _other.Buy(Pair, 5, 2_900);
        _other.Sell(Pair, 5, 3_001);
        await UntilAsync(() => _other.OpenOrders.All(order => order.State == OrderState.Open));
        await StartHedgeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_maker.StopAsync(), _hedge.StopAsync(), _other.StopAsync());
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _exchange.DisposeAsync();
        await _sandbox.DisposeAsync();
    }

    [Fact]
    public async Task Fills_below_the_minimum_add_up_and_the_last_is_hedged_exactly()
    {
        await FillAsync(0.002m);
        await StepAsync();
        Assert.Equal((0, 0), (_hedging.OpenHedges, _venue.SendsBegun));

        await FillAsync(0.002m);
        await HedgeAsync(isFinal: false);
        await FillAsync(0.001m);
        await HedgeAsync(isFinal: true);

        Assert.Equal((3, -0.005m), (_venue.SendsBegun, _hedge.GetPosition(Pair).Amount));
    }

    [Fact]
    public async Task The_rest_of_a_partial_hedge_is_sent_again_and_a_refusal_is_retried_after_a_pause()
    {
        await FillAsync(0.5m);
        await StepAsync();
        await UntilAsync(() => _hedge.GetPosition(Pair).Amount == -0.2m && _hedge.OpenOrders.Count == 0 && _hedge.GetOrderBook(Pair)?.BestBid == 2_900);

        await _hedge.Risk.HaltAsync();
        await StepUntilAsync(hedger => hedger.IsFailing);
        _hedge.Risk.Resume();
        await StepUntilAsync(hedger => hedger is { IsFailing: true, Unhedged: 0.3m });
        Assert.Equal(0, _hedging.OpenHedges);

        await HedgeAsync(isFinal: false);
        await StepUntilAsync(hedger => !hedger.IsFailing);

        Assert.Equal(-0.5m, _hedge.GetPosition(Pair).Amount);
    }

    [Theory]
    [Slow]
    [InlineData(false, 0)]
    [InlineData(true, 1)]
    public async Task A_crash_with_a_hedge_under_way_neither_doubles_nor_loses_it(bool isLost, int sentAfterwards)
    {
        await FillAsync(0.1m);
        _venue.MuteStream();
        (_venue.Delay, _venue.ReplyDelay) = (isLost ? new TaskCompletionSource().Task : Task.CompletedTask, new TaskCompletionSource().Task);
        await StepUntilAsync(_ => (isLost ? _venue.SendsBegun : _venue.SendsAnswered) > 0);
        Assert.Equal(1, _hedging.OpenHedges);

        _journal.Crash();
        await _hedge.StopAsync(new CancellationToken(canceled: true));
        await Assert.ThrowsAsync<StrategyException>(() => _running);
        await StartHedgeAsync();
        await HedgeAsync(isFinal: false);

        Assert.Equal((sentAfterwards, -0.1m), (_venue.SendsBegun, _hedge.GetPosition(Pair).Amount));
    }

    private static async Task UntilAsync(Func<bool> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!holds())
        {
            await Task.Delay(10, patience.Token);
        }
    }

    private HyperliquidVenue Venue(int account) =>
        new(new HyperliquidOptions { Url = _sandbox.Hyperliquid.Url, PrivateKey = _sandbox.Hyperliquid.Accounts[account].PrivateKey, RequestWeightPerMinute = null });

    private async Task StartHedgeAsync()
    {
        var patience = TimeSpan.FromMinutes(1);
        _venue = new FaultyVenue(Venue(0));
        _hedge = new Connector(_venue, new ConnectorOptions { TradingPairs = [Pair], Journal = _journal, CancelOnStop = false, AttemptTimeout = patience, MaxQueueTime = patience });
        await _hedge.StartAsync(Token);
        _hedging = new Hedging(_time);
        _running = new StrategyRunner(_hedging, [_maker, _hedge], new StrategyOptions()).RunAsync(Token);
    }

    private async Task FillAsync(decimal amount)
    {
        await _maker.WaitForEndAsync(_maker.Buy(Pair, amount, 3_100)).WaitAsync(TimeSpan.FromMinutes(2), Token);
        await _hedging.UntilAsync(hedger => hedger.Unhedged == _maker.GetPosition(Pair).Amount + _hedge.GetPosition(Pair).Amount);
    }

    private Task HedgeAsync(bool isFinal) => _hedging.UntilAsync(hedger =>
    {
        _time.Advance(TimeSpan.FromSeconds(1));
        hedger.Step(_time.GetUtcNow(), isFinal);
        return hedger.IsHedged;
    });

    private Task StepAsync() => StepUntilAsync(_ => true);

    private Task StepUntilAsync(Func<Hedger, bool> holds) => _hedging.UntilAsync(hedger =>
    {
        hedger.Step(_time.GetUtcNow(), isFinal: false);
        return holds(hedger);
    });

    /// <summary>Lets a test use a hedger, which works only inside a strategy's callbacks.</summary>
    private sealed class Hedging(TimeProvider time) : Strategy
    {
        private volatile Action? _job;

        /// <summary>As of the last job, which may have just placed one.</summary>
        public int OpenHedges { get; private set; }

        private Hedger Hedger => field ??= new(Connectors[0], Connectors[1], Pair);

        public Task UntilAsync(Func<Hedger, bool> holds)
        {
            var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _job = () =>
            {
                var isDone = holds(Hedger);
                OpenHedges = Connectors[1].OpenOrders.Count;
                if (isDone)
                {
                    _job = null;
                    done.SetResult();
                }
            };
            return done.Task.WaitAsync(TimeSpan.FromMinutes(2), Token);
        }

        protected override void OnStart() => Every(TimeSpan.FromMilliseconds(10), () => _job?.Invoke());

        protected override void OnEvent(ConnectorEvent e) => Hedger.Handle(e, time.GetUtcNow());
    }
}
