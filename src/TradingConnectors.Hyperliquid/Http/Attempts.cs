namespace TradingConnectors.Hyperliquid;

/// <summary>Bounds the requests that the venue makes of its own accord, which no timeout of the connector covers.</summary>
internal sealed class Attempts(TimeSpan timeout, TimeProvider time)
{
    /// <summary>Makes one request. Null means that no usable answer came in time.</summary>
    public async Task<T?> TryAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken cancellationToken)
        where T : class?
    {
        using var limit = new CancellationTokenSource(timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, cancellationToken);
        try
        {
            return await request(either.Token).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is HttpRequestException or OperationCanceledException && !cancellationToken.IsCancellationRequested)
        {
            return null;
        }
    }
}
