namespace TradingConnectors.Transport;

/// <summary>
/// Sends requests and buffers their answers. When one is cancelled or fails, later ones get a new pool of connections, since
/// whatever silently dropped one pooled connection, such as a NAT, has probably dropped them all. Requests in flight carry on.
/// </summary>
internal sealed class FreshConnectionHandler(Func<HttpMessageHandler> newHandler, int maxResponseBytes) : HttpMessageHandler
{
    private readonly Lock _gate = new();
    private Pool? _current;
    private bool _isDisposed;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        UserAgent.AddTo(request);
        var pool = Enter();
        HttpResponseMessage? response = null;
        try
        {
            // A caller may stop waiting and retry before the cancellation has reached the catch below.
            using var registration = cancellationToken.Register(() => Retire(pool));
            response = await pool.Invoker.SendAsync(request, cancellationToken).ConfigureAwait(false);
            await response.Content.LoadIntoBufferAsync(maxResponseBytes, cancellationToken).ConfigureAwait(false);
            return response;
        }
        catch
        {
            Retire(pool);
            response?.Dispose();
            throw;
        }
        finally
        {
            Leave(pool);
        }
    }

    protected override void Dispose(bool disposing)
    {
        lock (_gate)
        {
            _isDisposed = true;
            if (_current is { Requests: 0 } idle)
            {
                idle.Invoker.Dispose();
            }

            _current = null;
        }

        base.Dispose(disposing);
    }

    private Pool Enter()
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            _current ??= new Pool(new HttpMessageInvoker(newHandler()));
            _current.Requests++;
            return _current;
        }
    }

    // The other requests on a dead pool fail later, and must not cost the new one its connections.
    private void Retire(Pool pool)
    {
        lock (_gate)
        {
            if (_current == pool)
            {
                _current = null;
            }
        }
    }

    private void Leave(Pool pool)
    {
        lock (_gate)
        {
            pool.Requests--;
            if (pool.Requests > 0 || pool == _current)
            {
                return;
            }
        }

        pool.Invoker.Dispose();
    }

    private sealed class Pool(HttpMessageInvoker invoker)
    {
        public HttpMessageInvoker Invoker => invoker;

        public int Requests { get; set; }
    }
}
