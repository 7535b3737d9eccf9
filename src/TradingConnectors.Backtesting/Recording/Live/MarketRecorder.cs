using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Records a venue's books, quotes, trades and prices. The caller owns the venue and the folder.</summary>
internal sealed class MarketRecorder(Venue venue, RecordingFolder folder, Action<string> tell) : IDisposable
{
    /// <summary>How much a kill can lose.</summary>
    public static readonly TimeSpan FlushInterval = TimeSpan.FromSeconds(1);

    private readonly RecordingFeed _feed = new(venue.TimeProvider, () => venue.ExchangeTime - venue.MaxMarketDataAge);
    private readonly OrderedDictionary<string, MarketRecording> _markets = [];

    public IReadOnlyList<MarketRecording> Markets => _markets.Values;

    /// <summary>Records until the duration has passed since the last subscription, or until it is stopped. Either way it finishes its files.</summary>
    public async Task RunAsync(IEnumerable<string> tradingPairs, TimeSpan duration, CancellationToken stopping)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var subscriber = new VenueSubscriber(venue, ending.Token);
        foreach (var rule in await subscriber.ConnectAsync(_feed, tradingPairs))
        {
            _markets.Add(rule.TradingPair, new MarketRecording(folder, rule, () => venue.MaxMarketDataAge, tell));
            _markets[rule.TradingPair].Start(venue.TimeProvider.GetUtcNow());
        }

        var watching = WatchAsync(subscriber, duration, ending.Token);
        try
        {
            await WriteUntilAsync(watching);
        }
        finally
        {
            await ending.CancelAsync();
        }

        await watching;
    }

    public void Dispose()
    {
        foreach (var market in Markets)
        {
            market.Dispose();
        }
    }

    private async Task WatchAsync(VenueSubscriber subscriber, TimeSpan duration, CancellationToken ending)
    {
        try
        {
            foreach (var market in Markets)
            {
                await subscriber.WatchAsync(market.TradingPair);
            }

            tell($"Recording {string.Join(", ", _markets.Keys)} from {venue.Name}. Ctrl+C stops it.");
            await Task.Delay(duration, venue.TimeProvider, ending);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // Being stopped is the usual way to end.
        }
    }

    private async Task WriteUntilAsync(Task end)
    {
        using var timer = new PeriodicTimer(FlushInterval, venue.TimeProvider);
        while (await Task.WhenAny(end, timer.WaitForNextTickAsync().AsTask()) != end)
        {
            WriteQueued((market, time) => market.Flush(time));
        }

        WriteQueued((market, time) => market.Finish(time));
    }

    private void WriteQueued(Action<MarketRecording, DateTimeOffset> conclude)
    {
        var (arrivals, time) = _feed.Take();
        var byPair = arrivals.ToLookup(arrival => arrival.TradingPair);
        foreach (var market in Markets)
        {
            foreach (var arrival in byPair[market.TradingPair].Concat(byPair[null]).OrderBy(arrival => arrival.Time))
            {
                market.Write(arrival);
            }

            conclude(market, time);
        }
    }
}
