using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Local.Tests;

/// <summary>An exchange with empty books and a frozen clock, and a started connector for the account alice.</summary>
public abstract class SteppedExchangeTest : IAsyncLifetime
{
    private readonly EventSubscription _subscription;
    private readonly List<ConnectorEvent> _events = [];

    protected SteppedExchangeTest()
    {
        Exchange = new(new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, SimulatedMarket = false });
        Alice = new(Exchange.Venue("alice"), new() { TradingPairs = [Requests.Btc] });
        _subscription = Alice.Subscribe();
    }

    protected LocalExchange Exchange { get; }

    protected Connector Alice { get; }

    public async ValueTask InitializeAsync() => await Alice.StartAsync(TestContext.Current.CancellationToken);

    public async ValueTask DisposeAsync()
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
