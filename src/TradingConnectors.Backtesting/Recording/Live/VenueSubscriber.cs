using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Starts a venue's market data without a connector, which would keep only the latest book.</summary>
internal sealed class VenueSubscriber(Venue venue, CancellationToken stopping)
{
    private const int MaxAttempts = 4;

    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    /// <summary>Connects, and returns the rules of the pairs, each once.</summary>
    public async Task<List<TradingRule>> ConnectAsync(VenueFeed feed, IEnumerable<string> tradingPairs)
    {
        IReadOnlyList<TradingRule> rules = [];
        await RepeatAsync($"connect to {venue.Name}", token => venue.ConnectAsync(feed, token));
        await RepeatAsync("read the trading rules", async token => rules = await venue.GetTradingRulesAsync(token));
        return ListedPairs.Find(venue, rules, tradingPairs);
    }

    /// <summary>Subscribes to the book last, since the first book is what ends a gap.</summary>
    public async Task WatchAsync(string pair)
    {
        await RepeatAsync($"watch the trades of {pair}", token => venue.WatchTradesAsync(pair, token));
        if (!SpotPairs.IsSpot(pair))
        {
            await RepeatAsync($"watch the prices of {pair}", token => venue.WatchPricesAsync(pair, token));
        }

        await RepeatAsync($"watch the book of {pair}", token => venue.WatchOrderBookAsync(pair, token));
    }

    private async Task RepeatAsync(string action, Func<CancellationToken, Task> step)
    {
        for (var attempt = 1; ; attempt++)
        {
            using var timeout = new CancellationTokenSource(AttemptTimeout, venue.TimeProvider);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, stopping);
            try
            {
                await step(either.Token).WaitAsync(either.Token);
                return;
            }
            catch (Exception fault)
            {
                stopping.ThrowIfCancellationRequested();
                if (attempt == MaxAttempts || fault is VenueSetupException or NotSupportedException)
                {
                    var cause = timeout.IsCancellationRequested ? venue.LastStreamError ?? "no answer came in time" : fault.Message;
                    throw new RecordingException($"Could not {action}: {cause.TrimEnd('.')}.", fault);
                }
            }

            await Task.Delay(RetryDelay, venue.TimeProvider, stopping);
        }
    }
}
