using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Tells the connector that the stream is lost while its socket is down or the indexer is too far behind. It is thread-safe.</summary>
internal sealed class StreamStatus(VenueFeed feed)
{
    private readonly Lock _gate = new();
    private volatile bool _isSocketDown;
    private volatile string? _lag;

    public bool IsSocketDown => _isSocketDown;

    /// <summary>A sentence on how far the indexer is behind, while that is too far.</summary>
    public string? Lag => _lag;

    public void SocketLost(string cause)
    {
        lock (_gate)
        {
            _isSocketDown = true;
            feed.StreamLost($"The stream of dYdX's indexer is down: {cause}.");
        }
    }

    public void SocketRestored()
    {
        lock (_gate)
        {
            _isSocketDown = false;
            RestoreIfWhole();
        }
    }

    public void FellBehind(string lag)
    {
        lock (_gate)
        {
            var isNews = _lag is null;
            _lag = lag;
            if (isNews)
            {
                feed.StreamLost(lag);
            }
        }
    }

    public void CaughtUp()
    {
        lock (_gate)
        {
            if (_lag is not null)
            {
                _lag = null;
                RestoreIfWhole();
            }
        }
    }

    private void RestoreIfWhole()
    {
        if (!_isSocketDown && _lag is null)
        {
            feed.StreamRestored();
        }
    }
}
