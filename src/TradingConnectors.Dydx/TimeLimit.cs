namespace TradingConnectors.Dydx;

/// <summary>Bounds a request that its caller can do without, so that one which hangs leaves time for the rest.</summary>
internal static class TimeLimit
{
    /// <exception cref="IOException">The time was up first.</exception>
    public static async Task RunAsync(TimeSpan limit, TimeProvider time, Func<CancellationToken, Task> request, CancellationToken cancellationToken)
    {
        using var deadline = new CancellationTokenSource(limit, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellationToken);
        try
        {
            await request(either.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException exception) when (!cancellationToken.IsCancellationRequested)
        {
            throw new IOException("No answer came in time.", exception);
        }
    }
}
