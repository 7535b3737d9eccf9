namespace TradingConnectors.Hyperliquid;

/// <summary>Bounds the requests that the venue makes of its own accord, which no timeout of the connector covers.</summary>
internal sealed class Attempts(TimeSpan timeout, TimeProvider time)
{
    /// <summary>Makes one request. Null means that no usable answer came in time.</summary>
    public async Task<T?> TryAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken cancellationToken)
        where T : class?
    {
        try
        {
            return await BoundAsync("", request, cancellationToken).ConfigureAwait(false);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    /// <summary>Makes one request, which an error calls by its subject.</summary>
    /// <exception cref="HttpRequestException">It failed. If its time ran out, the inner exception is a <see cref="TimeoutException"/>.</exception>
    public async Task<T> BoundAsync<T>(string subject, Func<CancellationToken, Task<T>> request, CancellationToken cancellationToken)
    {
        using var limit = new CancellationTokenSource(timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, cancellationToken);
        try
        {
            return await request(either.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new HttpRequestException(FormattableString.Invariant($"Hyperliquid did not answer the {subject} request within {timeout.TotalSeconds:0.#} s."), new TimeoutException());
        }
    }
}
