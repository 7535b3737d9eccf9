using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>
/// Joins the exchange to the server. One lock guards the exchange and its streams, and whatever changes the
/// exchange publishes its events before the lock is left.
/// </summary>
internal sealed class HyperliquidSide
{
    private readonly Lock _gate = new();
    private readonly TimeProvider _clock;
    private readonly Exchange _exchange;
    private readonly RequestHandler _requests;
    private readonly StreamHub _streams;

    public HyperliquidSide(SandboxOptions options, SavedSandbox? saved)
    {
        _clock = options.TimeProvider;
        Accounts = [.. options.Accounts.Select(HyperliquidAccount.Derive)];
        var now = _clock.GetUtcNow().ToUnixTimeMilliseconds();
        var state = new ExchangeState(options, saved?.Hyperliquid.Start ?? now);
        foreach (var (keys, start) in Accounts.Zip(options.Accounts))
        {
            state.Registry.Add(keys, start, state.Now);
        }

        saved?.Hyperliquid.Restore(state, saved.WasCutShort);
        state.AdvanceTo(now);
        _exchange = new(state);
        _requests = new(_exchange, () => Committed?.Invoke());
        _streams = new(state, _requests);
    }

    /// <summary>Raised inside the lock when an action has run or a client's order has filled, before any client can hear of it.</summary>
    public event Action? Committed;

    public IReadOnlyList<HyperliquidAccount> Accounts { get; }

    public void MapRoutes(WebApplication host)
    {
        host.MapPost("/info", context => JsonEndpoint.ServeAsync(context, body => Run(() => _requests.Info(body)).ToHttp()));
        host.MapPost("/exchange", context => JsonEndpoint.ServeAsync(context, body => Run(() => _requests.Act(body)).ToHttp()));
        host.MapGet("/ws", ServeSocketAsync);
    }

    public void MakeBlocks(IReadOnlyList<long> times)
    {
        lock (_gate)
        {
            foreach (var time in times)
            {
                _exchange.State.AdvanceTo(time);
                _exchange.MakeBlock();
                PublishChanges();
            }

            _streams.Tick();
        }
    }

    public void SetPrice(string pair, decimal price)
    {
        var listing = _exchange.State.Listing;
        var market = listing.FindPair(pair) ?? throw new ArgumentException($"The sandbox has no such pair. It has {string.Join(", ", listing.Markets.Select(known => known.Pair))}.");
        if (!market.Rules.IsMarkPrice(price))
        {
            throw new ArgumentException($"A price of {market.Pair} is {market.Rules.MarkPriceRule}.");
        }

        Run(() =>
        {
            _exchange.SetPrice(market, price);
            PublishChanges();
        });
    }

    public void DropSockets() => Run(_streams.DropAll);

    /// <summary>Works on the exchange from the inside, where no fault reaches.</summary>
    public void Operate(Action<Exchange> work) => Run(() => work(_exchange));

    public SavedExchange Save()
    {
        lock (_gate)
        {
            return SavedExchange.Of(_exchange.State);
        }
    }

    private async Task ServeSocketAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            await HttpAnswer.Text(StatusCodes.Status400BadRequest, "This address takes a WebSocket.").WriteAsync(context).ConfigureAwait(false);
            return;
        }

        var socket = new ClientSocket(context);
        if (Run(() => _streams.TryAdd(socket)) is not { } client)
        {
            await Answer.TooManyRequests.ToHttp().WriteAsync(context).ConfigureAwait(false);
            return;
        }

        try
        {
            await socket.RunAsync(message => Run(() => _streams.Receive(client, message))).ConfigureAwait(false);
        }
        finally
        {
            Run(() => _streams.Remove(client));
        }
    }

    private void PublishChanges()
    {
        if (_exchange.State.Events.Exists(each => each is OrderFilled))
        {
            Committed?.Invoke();
        }

        _streams.PublishChanges();
    }

    private void Run(Action work) => Run(() =>
    {
        work();
        return true;
    });

    private T Run<T>(Func<T> work)
    {
        // Read outside the lock: a fake clock may make blocks when it is read.
        var now = _clock.GetUtcNow().ToUnixTimeMilliseconds();
        lock (_gate)
        {
            _exchange.State.AdvanceTo(now);
            var result = work();
            _streams.PublishEvents();
            return result;
        }
    }
}
