using System.Collections.Concurrent;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// Reads the account again when the stream has shown a fill, or a new oracle price in a market that it holds. The stream never
/// states the equity, and the indexer's own figure cannot drift as one worked out here could. It is thread-safe.
/// </summary>
internal sealed class BalanceRefresher(AccountQueries account, ChainClock clock, VenueFeed feed)
{
    // The block by which each change shows. A replica that has not reached it is asked again.
    private readonly ConcurrentDictionary<string, uint> _priceChangedBy = new();
    private volatile uint _accountChangedBy;

    public bool Holds(string ticker) => account.Latest?.HeldPairs.Contains(ticker) == true;

    public void NotePriceChange(string ticker, uint height) => _priceChangedBy[ticker] = height;

    /// <summary>Has the account read again, up to the block that the stream announces next.</summary>
    public void NoteAccountChange() => _accountChangedBy = (clock.Streamed?.Height ?? 0) + 1;

    public async Task RefreshIfDueAsync(CancellationToken cancellationToken)
    {
        if (account.Latest is { } read && (_accountChangedBy > read.Height || read.HeldPairs.Any(pair => _priceChangedBy.GetValueOrDefault(pair) > read.Height)))
        {
            feed.Report(await account.GetAccountAsync(cancellationToken).ConfigureAwait(false));
        }
    }
}
