using TradingConnectors.Venues;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>A started connector with one subscriber. A failure of an order that is passed over fails the case.</summary>
internal sealed class Trader : IAsyncDisposable
{
    public const string Pair = "BTC-USD";
    public const decimal Amount = 0.01m;

    /// <summary>Below every offer of the simulated markets.</summary>
    public const decimal Price = 50_000m;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly EventSubscription _subscription;
    private readonly IAsyncEnumerator<ConnectorEvent> _events;
    private readonly Timer _watchdog;

    private Trader(Connector connector)
    {
        Connector = connector;
        _subscription = connector.Subscribe();
        _events = _subscription.GetAsyncEnumerator();
        _watchdog = new Timer(_ => _subscription.Dispose(), state: null, Patience, Timeout.InfiniteTimeSpan);
    }

    public static OrderRequest Bid { get; } = new() { TradingPair = Pair, Side = Side.Buy, Amount = Amount, Price = Price };

    public Connector Connector { get; }

    public static async Task<Trader> StartAsync(Bench bench, Venue venue, ConnectorOptions options)
    {
        if (bench.IsQuick)
        {
            // Results are also checked on machines that are busy with other work.
            options.AttemptTimeout = options.MaxQueueTime = Patience;
        }

        var trader = new Trader(new Connector(venue, options));
        await trader.Connector.StartAsync();
        return trader;
    }

    public static void RequireNoFailure(ConnectorEvent next)
    {
        if (next is OrderFailed failed)
        {
            throw new CaseFailedException($"An order failed: {failed.Message}");
        }
    }

    public ClientOrderId Buy() => Connector.Buy(Pair, Amount, Price);

    /// <summary>Waits for an event of this kind, and passes over the others.</summary>
    public async ValueTask<TEvent> NextAsync<TEvent>()
        where TEvent : OrderEvent
    {
        while (await _events.MoveNextAsync())
        {
            if (_events.Current is TEvent wanted)
            {
                return wanted;
            }

            RequireNoFailure(_events.Current);
        }

        throw new CaseFailedException($"No {typeof(TEvent).Name} came within {Patience.Minutes} minutes.");
    }

    /// <summary>Reads all the events that have been raised, and counts those of this kind.</summary>
    public int Count<TEvent>()
        where TEvent : OrderEvent
    {
        var count = 0;
        while (_subscription.TryRead(out var next))
        {
            RequireNoFailure(next);
            count += next is TEvent ? 1 : 0;
        }

        return count;
    }

    public async ValueTask DisposeAsync()
    {
        await _watchdog.DisposeAsync();
        await Connector.DisposeAsync();
        await _events.DisposeAsync();
    }
}
