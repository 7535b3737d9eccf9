using TradingConnectors.Local;

namespace TradingConnectors.Hosting.Tests;

/// <summary>A started connector on a local exchange of its own, which keeps its events and raises more on demand.</summary>
internal sealed class Bot : IAsyncDisposable
{
    private readonly LocalExchange _exchange = new(new LocalExchangeOptions { ManualBlocks = true });
    private readonly EventSubscription _subscription;
    private readonly List<ConnectorEvent> _events = [];

    private Bot(ConnectorOptions options)
    {
        options.CancelOnStop = false;
        Connector = new Connector(_exchange.Venue("alice"), options);
        _subscription = Connector.Subscribe();
    }

    public Connector Connector { get; }

    /// <summary>What it has published so far.</summary>
    public List<ConnectorEvent> Events
    {
        get
        {
            while (_subscription.TryRead(out var next))
            {
                _events.Add(next);
            }

            return _events;
        }
    }

    public static async Task<Bot> StartAsync(ConnectorOptions options)
    {
        var bot = new Bot(options);
        await bot.Connector.StartAsync(Waiting.Token);
        return bot;
    }

    /// <summary>Raises one event for each order that is refused, and waits until the last is published.</summary>
    public Task RaiseAsync(int count)
    {
        var last = Enumerable.Range(0, count).Select(_ => Connector.Buy("NONE-USD", 1, 1)).ToList()[^1];
        return Waiting.UntilAsync(() => Events.Exists(e => e is OrderFailed failed && failed.ClientOrderId == last));
    }

    public async Task TradeAsync()
    {
        var id = Connector.Buy("ETH-USD", 0.1m);
        await Waiting.UntilAsync(async () =>
        {
            await _exchange.StepAsync();
            return Events.Exists(e => e is OrderCompleted completed && completed.ClientOrderId == id);
        });
    }

    public async ValueTask DisposeAsync()
    {
        await Connector.DisposeAsync();
        await _exchange.DisposeAsync();
    }
}
