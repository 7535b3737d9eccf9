using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>These run on real threads, since a logger that blocks needs one of its own.</summary>
public sealed class LoggingTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_logger_that_blocks_holds_up_no_order_and_no_halt_and_loses_no_line()
    {
        using var sink = new BlockingSink();
        var venue = new ScriptedVenue { OnSend = _ => Task.FromResult(SendResult.Spent("The reply was lost.")) };
        var connector = new Connector(venue, new ConnectorOptions { LoggerFactory = sink });
        await using var events = connector.Subscribe();
        await connector.StartAsync(Token);
        sink.Block();

        var halting = Task.Run(
            async () =>
            {
                connector.Place([.. Enumerable.Repeat(Limit(), 20)]);
                await events.OfType<OrderUnconfirmed>().Take(20).CountAsync(Token);
                return await connector.Risk.HaltAsync(new CancelOptions(), Token);
            },
            Token);

        Assert.Equal(20, (await halting.WaitAsync(Patience, Token)).Count);
        sink.Release();
        await connector.StopAsync(new CancellationToken(canceled: true));
        Assert.Equal(20, sink.Lines.Count(line => line.Contains("is unconfirmed", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_logger_that_falls_too_far_behind_loses_debug_lines_first_and_is_told_how_many()
    {
        using var sink = new BlockingSink();
        var connector = new Connector(new ScriptedVenue(), new ConnectorOptions { LoggerFactory = sink });
        await connector.StartAsync(Token);
        sink.Block();

        await Task.Run(() => connector.Place([.. Enumerable.Repeat(Limit(0), 12_000)]), Token).WaitAsync(Patience, Token);
        await connector.Risk.HaltAsync();
        sink.Release();
        await connector.DisposeAsync();

        Assert.Contains("The trading mode is now Halted.", sink.Lines);
        Assert.Contains(sink.Lines, line => line.EndsWith("log lines were dropped, because the logger fell too far behind.", StringComparison.Ordinal));
    }

    /// <summary>Blocks in both of its methods, as a sink with a lock of its own can.</summary>
    private sealed class BlockingSink : ILoggerFactory, ILogger
    {
        private readonly ManualResetEventSlim _open = new(initialState: true);

        public ConcurrentQueue<string> Lines { get; } = [];

        public void Block() => _open.Reset();

        public void Release() => _open.Set();

        public ILogger CreateLogger(string categoryName) => this;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Release();

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => _open.Wait(Timeout.InfiniteTimeSpan);

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            _open.Wait();
            Lines.Enqueue(formatter(state, exception));
        }
    }
}
