using System.Collections.Concurrent;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads an account's TWAPs, and remembers enough of them to know when there can be no slices to read. It is thread-safe.</summary>
internal sealed class TwapQueries(RestClient rest, MarketDirectory markets, RunningTwaps running, ExchangeClock clock, string user)
{
    private readonly Lock _gate = new();

    // The TWAPs whose end the history lacks, and when each was found not to be running.
    private readonly ConcurrentDictionary<ulong, long> _lapsed = new();
    private ulong? _newestId;
    private long _signs;

    // The latest time at which a TWAP can have traded, in Unix milliseconds. It is open-ended until a whole history shows none live.
    private long _activeUntil = long.MaxValue;

    // The same, but only as far as a TWAP has been seen.
    private long _seenActiveUntil = long.MinValue;

    public RunningTwaps Running => running;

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

    /// <summary>Whether a TWAP is known that may have traded, and not merely nothing that rules one out.</summary>
    public bool HasSeenOneSince(long time) => Volatile.Read(ref _seenActiveUntil) >= time;

    /// <summary>Records that an earlier run left a TWAP running.</summary>
    public void NoteLive() => Volatile.Write(ref _seenActiveUntil, long.MaxValue);

    /// <summary>Records a TWAP that a reply has shown.</summary>
    public void NoteStarted(ulong id) => Note(id, long.MaxValue);

    /// <summary>Records a TWAP that the stream has shown.</summary>
    public void Note(TwapRow twap) => Note(twap.Id, twap.HasEnded ? twap.ChangedAt : long.MaxValue);

    /// <summary>The last word on each TWAP in the account's history.</summary>
    public async Task<List<TwapRow>> ReadAsync(Gaps gaps, CancellationToken cancellationToken) => (await ReadHistoryAsync(gaps, cancellationToken).ConfigureAwait(false)).Twaps;

    /// <summary>Looks a TWAP up. The connector may end one that the exchange does not show, so an unreadable row, which may be its own, is not passed over.</summary>
    public async Task<OrderReport?> FindAsync(SentOrder order, Gaps gaps, CancellationToken cancellationToken)
    {
        if (order.Order.ExchangeOrderId is not { } id)
        {
            return null;
        }

        var (twaps, isWhole) = await ReadHistoryAsync(gaps, cancellationToken).ConfigureAwait(false);
        return twaps.Find(twap => twap.Report.ExchangeOrderId == id)?.Report
            ?? (isWhole ? null : throw new HttpRequestException("Hyperliquid's history of TWAPs has a row that cannot be read, and none other for this one."));
    }

    private async Task<(List<TwapRow> Twaps, bool IsWhole)> ReadHistoryAsync(Gaps gaps, CancellationToken cancellationToken)
    {
        var signs = Doubt();
        var answer = await rest.FetchAsync(new InfoRequest("twapHistory") { User = user }, cancellationToken).ConfigureAwait(false);
        await markets.LearnSpotAsync(answer, cancellationToken).ConfigureAwait(false);
        var readable = 0;
        var rows = answer.Read(rows => gaps.ReadRows(rows, (row, _) =>
        {
            var twap = TwapTranslator.Row(row, markets.Names);
            readable++;
            return twap;
        }));
        var twaps = await ClarifyAsync(TwapTranslator.Latest(rows), cancellationToken).ConfigureAwait(false);
        var isWhole = readable == answer.Root.GetArrayLength();
        lock (_gate)
        {
            // A history that lags behind a reply or the stream says nothing of the newest TWAP.
            var newest = twaps.Max(twap => (ulong?)twap.Id);
            var isCurrent = signs == _signs && isWhole && (_newestId is null || newest >= _newestId);
            _newestId = newest > _newestId ? newest : _newestId ?? newest;
            var activeUntil = twaps.Max(twap => (long?)(twap.HasEnded ? twap.ChangedAt : long.MaxValue)) ?? long.MinValue;
            _activeUntil = isCurrent ? activeUntil : _activeUntil;
            _seenActiveUntil = isCurrent ? activeUntil : Math.Max(activeUntil, _seenActiveUntil);
        }

        return (twaps, isWhole);
    }

    /// <summary>Asks the stream about the TWAPs that the history leaves open: those with an unknown status, and those that should have ended.</summary>
    private async Task<List<TwapRow>> ClarifyAsync(List<TwapRow> twaps, CancellationToken cancellationToken)
    {
        var now = clock.Now;
        var rows = twaps.ConvertAll(twap => !twap.HasEnded && _lapsed.TryGetValue(twap.Id, out var time) ? twap.Lapsed(time) : twap.AsOf(now));
        var byIsUnclear = rows.ToLookup(twap => twap.Report.Status == ReportedStatus.Unrecognized || twap.IsOverdue(now));
        var clarified = await Task.WhenAll(byIsUnclear[true].Select(async twap =>
        {
            var executed = await running.ReadAsync(MarketNames.DexOf(twap.Terms.TradingPair), cancellationToken).ConfigureAwait(false);
            return executed?.ContainsKey(twap.Id) switch
            {
                true => twap with { Report = twap.Running },
                false when twap.IsOverdue(now) => twap.Lapsed(_lapsed.GetOrAdd(twap.Id, now)),
                _ => twap,
            };
        })).ConfigureAwait(false);
        return [.. byIsUnclear[false], .. clarified];
    }

    private void Note(ulong id, long activeUntil)
    {
        lock (_gate)
        {
            _newestId = Math.Max(id, _newestId ?? 0);
            _seenActiveUntil = Math.Max(activeUntil, _seenActiveUntil);
            Doubt();
        }
    }

    private long Doubt()
    {
        lock (_gate)
        {
            _activeUntil = long.MaxValue;
            return ++_signs;
        }
    }
}
