using System.Collections.Concurrent;
using TradingConnectors.Local;
using static TradingConnectors.Strategies.Tests.Probe;

namespace TradingConnectors.Strategies.Tests;

/// <summary>The runner on real threads.</summary>
public sealed class RunnerTests : IAsyncLifetime
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly LocalExchange _exchange = new(new LocalExchangeOptions { ManualBlocks = true });
    private readonly Connector _connector;

    public RunnerTests() => _connector = new Connector(_exchange.Venue("alice"));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_slow_strategy_skips_to_the_latest_book_and_gets_every_event()
    {
        using var release = new ManualResetEventSlim();
        var isBlocked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        ConcurrentQueue<OrderBook> books = [];
        ConcurrentQueue<long> sequences = [];
        var first = _connector.LastSequence + 1;
        var running = Run(new Probe
        {
            Starting = p => p.Main.WatchOrderBook(Eth),
            AnyEvent = (_, e) => sequences.Enqueue(e.Sequence),
            Book = (p, book) =>
            {
                books.Enqueue(book);
                if (isBlocked.TrySetResult())
                {
                    release.Wait(Patience, Token);
                }
                else
                {
                    p.Quit();
                }
            },
        });
        await isBlocked.Task.WaitAsync(Patience, Token);
        for (var block = 0; block < 20; block++)
        {
            _connector.Buy(Eth, 0.1m);
            await _exchange.StepAsync();
        }

        release.Set();
        await running;

        Assert.Equal((2, _connector.GetOrderBook(Eth)), (books.Count, books.Last()));
        Assert.Equal(Enumerable.Range(0, sequences.Count).Select(index => first + index), sequences);
        Assert.InRange(sequences.Count, 60, int.MaxValue);
    }

    [Fact]
    public async Task Callbacks_never_overlap_whatever_they_come_from()
    {
        var (inside, overlaps, fills) = (0, 0, 0);
        var probe = new Probe
        {
            Starting = p =>
            {
                p.Main.WatchOrderBook(Eth);
                p.Main.WatchOrderBook("BTC-USD");
                p.Repeat(TimeSpan.FromMilliseconds(1), Enter);
                p.Main.Buy(Eth, 0.01m);
            },
            AnyEvent = (_, _) => Enter(),
            Book = (_, _) => Enter(),
            Filled = (p, _) =>
            {
                if (++fills < 50)
                {
                    p.Main.Buy(Eth, 0.01m);
                }
                else
                {
                    p.Quit();
                }
            },
        };
        var running = Run(probe);
        while (!running.IsCompleted)
        {
            await _exchange.StepAsync();
            await Task.Yield();
        }

        await running;
        Assert.Equal((0, 0.5m), (overlaps, probe.Main.GetPosition(Eth).Amount));

        void Enter()
        {
            overlaps += Interlocked.Increment(ref inside) - 1;
            Thread.Yield();
            Interlocked.Decrement(ref inside);
        }
    }

    [Fact]
    public async Task A_name_runs_once_at_a_time_on_a_connector_and_its_state_passes_to_the_next_run()
    {
        var first = new Probe { Starting = p => p.State.Count++ };
        var running = Run(first);
        Assert.Contains("already runs a strategy named 'Probe'", (await Assert.ThrowsAsync<InvalidOperationException>(() => Run(new Probe()))).Message, StringComparison.Ordinal);
        first.Quit();
        await running;

        var second = new Probe { Starting = p => p.Quit() };
        await Run(second);

        Assert.Equal(1, second.State.Count);
    }

    [Fact]
    public async Task A_token_that_has_fired_runs_no_callback()
    {
        var probe = new Probe { Starting = p => p.State.Count++ };

        await new StrategyRunner(probe, _connector).RunAsync(new CancellationToken(canceled: true));

        Assert.Equal(0, probe.State.Count);
    }

    [Fact]
    public async Task Misuse_is_refused_with_its_cause()
    {
        await using var twin = new Connector(_exchange.Venue("bob"));
        var used = new Probe();
        var runner = new StrategyRunner(used, twin);

        AssertRefused("has not started", () => runner.RunAsync(Token));
        AssertRefused("runs once", () => _ = new StrategyRunner(used, _connector));
        AssertRefused("Two connectors are named 'local'", () => _ = new StrategyRunner(new Probe(), [_connector, twin], new()));
        AssertRefused("at least one connector", () => _ = new StrategyRunner(new Probe(), [], new()));
        AssertRefused("StrategyOptions.Name", () => _ = new StrategyRunner(new Probe(), [_connector], new() { Name = "a:b" }));
        AssertRefused("StrategyOptions.StopTimeout", () => _ = new StrategyRunner(new Probe(), [_connector], new() { StopTimeout = TimeSpan.MaxValue }));

        static void AssertRefused(string cause, Action misuse) => Assert.Contains(cause, Assert.ThrowsAny<SystemException>(misuse).Message, StringComparison.Ordinal);
    }

    public async ValueTask InitializeAsync() => await _connector.StartAsync(Token);

    public async ValueTask DisposeAsync()
    {
        await _connector.DisposeAsync();
        await _exchange.DisposeAsync();
    }

    private Task Run(Probe probe) => new StrategyRunner(probe, _connector).RunAsync(Token).WaitAsync(Patience, Token);
}
