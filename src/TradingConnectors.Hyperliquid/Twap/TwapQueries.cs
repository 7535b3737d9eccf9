using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads an account's TWAPs, and remembers enough of them to know when there can be no slices to read. It is thread-safe.</summary>
internal sealed class TwapQueries(RestClient rest, MarketDirectory markets, string user)
{
    private readonly Lock _gate = new();
    private ulong? _newestId;
    private long _signs;

    // The latest time at which a TWAP can have traded, in Unix milliseconds. It is open-ended until a whole history shows none live.
    private long _activeUntil = long.MaxValue;

    /// <summary>The highest id seen so far. Ids rise, so a TWAP that starts later has a higher one.</summary>
    public ulong? NewestId
    {
        get
        {
            lock (_gate)
            {
                return _newestId;
            }
        }
    }

    public bool MayHaveTradedSince(long time) => Volatile.Read(ref _activeUntil) >= time;

    /// <summary>Records a TWAP that a reply or the stream has shown.</summary>
    public void NoteStarted(ulong id)
    {
        lock (_gate)
        {
            _newestId = Math.Max(id, _newestId ?? 0);
            Doubt();
        }
    }

    /// <summary>The last word on each TWAP in the account's history.</summary>
    public async Task<List<TwapRow>> ReadAsync(Gaps gaps, CancellationToken cancellationToken)
    {
        var signs = Doubt();
        var answer = await rest.FetchAsync(new InfoRequest("twapHistory") { User = user }, cancellationToken).ConfigureAwait(false);
        await markets.LearnSpotAsync(answer, cancellationToken).ConfigureAwait(false);
        var readable = 0;
        var twaps = TwapTranslator.Latest(answer.Read(rows => gaps.ReadRows(rows, (row, _) =>
        {
            var twap = TwapTranslator.Row(row, markets.Names);
            readable++;
            return twap;
        })));
        lock (_gate)
        {
            // A history that lags behind a reply or the stream says nothing of the newest TWAP.
            var newest = twaps.Max(twap => (ulong?)twap.Id);
            var isCurrent = signs == _signs && readable == answer.Root.GetArrayLength() && (_newestId is null || newest >= _newestId);
            _newestId = newest > _newestId ? newest : _newestId ?? newest;
            if (isCurrent && twaps.TrueForAll(twap => twap.HasEnded))
            {
                _activeUntil = twaps.Max(twap => (long?)twap.ChangedAt) ?? long.MinValue;
            }
        }

        return twaps;
    }

    public async Task<OrderReport?> FindAsync(SentOrder order, Gaps gaps, CancellationToken cancellationToken) => order.Order.ExchangeOrderId is { } id
        ? (await ReadAsync(gaps, cancellationToken).ConfigureAwait(false)).Find(twap => twap.Report.ExchangeOrderId == id)?.Report
        : null;

    private long Doubt()
    {
        lock (_gate)
        {
            _activeUntil = long.MaxValue;
            return ++_signs;
        }
    }
}
