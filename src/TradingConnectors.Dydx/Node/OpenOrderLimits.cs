using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Keeps the equity tiers that the node states. Trading goes on without them. It is thread-safe, but reads must not overlap.</summary>
internal sealed class OpenOrderLimits(NodePool nodes, ChainClock clock, VenueSettings settings)
{
    private static readonly TimeSpan UsualPause = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PauseInDoubt = TimeSpan.FromSeconds(5);

    private volatile EquityTiers? _tiers;
    private volatile bool _isInDoubt;
    private volatile bool _wasLimited;
    private bool _hasFailed;
    private long? _askedAt;

    /// <summary>The limit at an equity; null if none is known.</summary>
    public OpenOrderLimit? At(decimal equity)
    {
        // The connector keeps a limit until it is told another.
        var count = _tiers?.LimitAt(equity) ?? (_wasLimited ? int.MaxValue : (int?)null);
        _wasLimited |= count is not null;
        return count is null ? null : new OpenOrderLimit { Count = count.Value, ShortTermLifetime = clock.BlockInterval * settings.ShortTermWindow };
    }

    /// <summary>If the chain has refused an order for its tier, the tiers may have changed.</summary>
    public void NoteRefusal(Verdict verdict)
    {
        if (verdict.IsTierFull)
        {
            _isInDoubt = true;
        }
    }

    /// <summary>Reads the tiers if that is due, and says whether it did.</summary>
    public async Task<bool> ReadIfDueAsync(CancellationToken cancellationToken)
    {
        var pause = _isInDoubt ? PauseInDoubt : _hasFailed ? PauseAfterFailure : UsualPause;
        if (_askedAt is { } askedAt && settings.TimeProvider.GetElapsedTime(askedAt) < pause)
        {
            return false;
        }

        (_askedAt, _isInDoubt, _hasFailed) = (settings.TimeProvider.GetTimestamp(), false, true);
        _tiers = await nodes.ReadAsync(NodeCall.Optional, node => node.GetEquityTiersAsync(cancellationToken), cancellationToken).ConfigureAwait(false);
        _hasFailed = false;
        return true;
    }
}
