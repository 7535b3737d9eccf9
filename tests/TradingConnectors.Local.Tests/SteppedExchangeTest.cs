using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;

namespace TradingConnectors.Local.Tests;

/// <summary>An exchange with empty books and a frozen clock, and a started connector for the account alice.</summary>
public abstract class SteppedExchangeTest : IAsyncLifetime
{
    private readonly EventSubscription _subscription;
    private readonly List<ConnectorEvent> _events = [];

    protected SteppedExchangeTest(Action<LocalExchangeOptions>? configure = null)
    {
        var options = new LocalExchangeOptions { TimeProvider = Clock, ManualBlocks = true, SimulatedMarket = false };
        configure?.Invoke(options);
        Exchange = new(options);
        Network = new(Exchange.Venue("alice"));
        Alice = new(Network, new() { TradingPairs = [Requests.Btc] });
        _subscription = Alice.Subscribe();
    }

    protected FakeTimeProvider Clock { get; } = new();

    protected LocalExchange Exchange { get; }

    protected FaultyVenue Network { get; }

    protected Connector Alice { get; }

    public async ValueTask InitializeAsync() => await Alice.StartAsync(TestContext.Current.CancellationToken);

    public virtual async ValueTask DisposeAsync()
    {
        await Alice.DisposeAsync();
        await Exchange.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    /// <summary>All events of a type that alice's connector has raised so far.</summary>
    protected List<T> Seen<T>()
    {
        while (_subscription.TryRead(out var next))
        {
            _events.Add(next);
        }

        return [.. _events.OfType<T>()];
    }

    protected string Story(ClientOrderId id) => OrderStories.Tell(Seen<ConnectorEvent>(), id);

    protected Task PassAsync(int seconds) => Exchange.StepAsync(4 * seconds);

    /// <summary>Sets the price, and commits what it triggers or liquidates.</summary>
    protected Task JumpAsync(decimal price)
    {
        Exchange.SetPrice(Requests.Btc, price);
        return Exchange.StepAsync(2);
    }

    /// <summary>Ends a cut of the stream, and waits until alice's connector has caught up to the given point.</summary>
    protected Task ReconnectAsync(Func<bool> isCaughtUp)
    {
        Network.Reconnect();
        return UntilAsync(() => Alice.IsReady && isCaughtUp());
    }

    /// <summary>Waits for the connector's background work, with no block and no time passing.</summary>
    protected static async Task UntilAsync(Func<bool> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        while (!holds())
        {
            await poll.WaitForNextTickAsync(patience.Token);
        }
    }

    protected (OrderState State, EndReason? Reason, decimal Executed) Outcome(ClientOrderId id)
    {
        var order = Alice.GetOrder(id)!;
        return (order.State, order.EndReason, order.ExecutedAmount);
    }

    /// <summary>Has alice trade with bob, as the taker, and commits the fill.</summary>
    protected Task TradeAsync(OrderRequest request)
    {
        Exchange.Place("bob", request with { Side = request.Side == Side.Buy ? Side.Sell : Side.Buy });
        Alice.Place(Requests.Immediate(request));
        return Exchange.StepAsync();
    }
}
