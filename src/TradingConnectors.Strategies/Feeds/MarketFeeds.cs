using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace TradingConnectors.Strategies;

/// <summary>The market data that a strategy watches on one connector. A feed that fails is started again: the strategy may still have a position to manage.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer or handle.")]
internal sealed class MarketFeeds(StrategyConnector source, StrategyContext context)
{
    private const int MaxFeeds = 1_000;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _closing = new();
    private readonly OrderedDictionary<string, Task> _running = [];
    private readonly Dictionary<(string Pair, TimeSpan Interval), CandleSeries> _series = [];

    public CandleProgress Candles { get; } = new();

    public void WatchBook(string pair) => Start($"the book of {pair}", token => ReadBooksAsync(pair, token));

    public void WatchTrades(string pair) => Start($"the trades of {pair}", token => ReadTradesAsync(pair, token));

    public void WatchPrices(string pair) => Start($"the prices of {pair}", token => source.Live.WatchPricesAsync(pair, token));

    public CandleSeries WatchCandles(string pair, TimeSpan interval, int history)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(history, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(history, CandleFeed.MaxHistory);
        if (_series.TryGetValue((pair, interval), out var watched))
        {
            return history <= watched.Capacity ? watched : throw new ArgumentException($"These candles of {pair} are already watched with a shorter history: ask for the longest first.", nameof(history));
        }

        if (interval <= TimeSpan.Zero || !source.Live.Capabilities.SupportsCandles(interval))
        {
            var offered = string.Join(", ", source.Live.Capabilities.CandleIntervals);
            throw new ArgumentException($"The connector '{source.Name}' cannot give candles of {interval}. It needs a multiple of one of its own: [{offered}].", nameof(interval));
        }

        var series = new CandleSeries(pair, interval, history);
        Start($"the {interval} candles of {pair}", new CandleFeed(series, Candles, source, context).ReadAsync);
        _series.Add((pair, interval), series);
        return series;
    }

    public async Task CloseAsync()
    {
        // CancelAsync would move the feeds to the thread pool.
        Cancel();
        foreach (var feed in _running.Values)
        {
            await feed.ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Cancel() => _closing.Cancel();

    private void Start(string name, Func<CancellationToken, Task> read)
    {
        if (_running.ContainsKey(name))
        {
            return;
        }

        if (_running.Count >= MaxFeeds)
        {
            throw new InvalidOperationException($"The strategy watches 1,000 feeds on {source.Name}, which is its limit.");
        }

        _running.Add(name, KeepReadingAsync(name, read, _closing.Token));
    }

    private async Task KeepReadingAsync(string name, Func<CancellationToken, Task> read, CancellationToken closing)
    {
        // The callback that asked for the feed does not wait for the venue.
        await Task.Yield();
        while (true)
        {
            try
            {
                await read(closing);
                return;
            }
            catch (ConnectorException error) when (!closing.IsCancellationRequested && error.InnerException is not NotSupportedException)
            {
                context.Logger.FeedFailed(name, source.Name, error.Message);
            }
            catch (Exception error) when (!closing.IsCancellationRequested)
            {
                await context.Inbox.DeliverAsync(source, ExceptionDispatchInfo.Capture(error).Throw);
            }

            await PauseAsync(closing);
        }
    }

    // A cancelled Task.Delay would resume on the thread pool.
    private async Task PauseAsync(CancellationToken closing)
    {
        var over = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var timer = context.Clock.CreateTimer(_ => over.TrySetResult(), null, RetryPause, Timeout.InfiniteTimeSpan);
        using var registration = closing.UnsafeRegister(_ => over.TrySetCanceled(closing), null);
        await over.Task;
    }

    private async Task ReadBooksAsync(string pair, CancellationToken closing)
    {
        var seen = await source.Live.WatchOrderBookAsync(pair, closing);
        while (true)
        {
            await context.Inbox.DeliverAsync(source, NotifyLatest);
            seen = await source.Live.WaitForOrderBookChangeAsync(seen, closing);
        }

        // While the book waited for its turn, it may have changed again or gone stale.
        void NotifyLatest()
        {
            if (source.Live.GetOrderBook(pair) is { } latest)
            {
                seen = latest;
                context.Strategy.Notify(latest);
            }
        }
    }

    private async Task ReadTradesAsync(string pair, CancellationToken closing)
    {
        await foreach (var trade in source.Live.WatchTradesAsync(pair, closing))
        {
            await context.Inbox.DeliverAsync(source, () => context.Strategy.Notify(trade));
        }
    }
}
