using TradingConnectors.Runtime;

namespace TradingConnectors;

/// <summary>Finds the mark prices that limits need, and subscribes to them.</summary>
internal sealed class Marks(ConnectorCore core)
{
    private readonly TimeSpan _maxAge = core.Options.Risk.MaxMarkAge ?? TimeSpan.MaxValue;

    /// <summary>Call under the gate. Null if there is none that may be relied on.</summary>
    public decimal? Find(string pair) => core.Prices.FindRecent(pair, _maxAge) is { MarkPrice: > 0 and <= Decimals.Max } prices ? prices.MarkPrice : null;

    /// <summary>Call under the gate: why <see cref="Find"/> found none.</summary>
    public string WhyMissing(string pair) => core.Prices.Find(pair) is not null && core.Prices.FindRecent(pair, _maxAge) is null
        ? $"The last one is older than the MaxMarkAge of {Decimals.Text((decimal)_maxAge.TotalSeconds)} s."
        : "The exchange has reported none, or its stream is down or stale.";

    /// <summary>Subscribes for the first orders on some markets. They, and the others of their batch, must not go stale over it.</summary>
    public async Task TryWatchAsync(IEnumerable<PairExposure> markets)
    {
        using var limit = new CancellationTokenSource(core.Options.MaxQueueTime / 2, core.Clock.Provider);
        await Task.WhenAll(markets.Select(TryAsync));

        async Task TryAsync(PairExposure market)
        {
            try
            {
                await core.Watcher.WatchPricesAsync(market.Pair, limit.Token);
                lock (core.Gate)
                {
                    market.IsMarkWatched = true;
                }
            }
            catch (Exception error) when (!core.Work.Token.IsCancellationRequested)
            {
                core.Logger.WillRetry($"watch the mark price of {market.Pair}", VenueCalls.Describe(error));
            }
        }
    }
}
