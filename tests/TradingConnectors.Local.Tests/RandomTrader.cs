using TradingConnectors.Testing;

namespace TradingConnectors.Local.Tests;

/// <summary>An account that keeps its own books from its connector's events, and holds them against the exchange's.</summary>
internal sealed class RandomTrader : IAsyncDisposable
{
    public const string Pair = "ETH-USD";

    // Each fill's value is cut to a millionth of a USDC, and so is each settlement of funding.
    private const decimal Rounding = 0.001m;

    private readonly LocalExchange _exchange;
    private readonly EventSubscription _subscription;
    private decimal _cash;
    private decimal _position;

    private RandomTrader(LocalExchange exchange, string name)
    {
        _exchange = exchange;
        _cash = exchange.GetBalance(name).Total;
        Name = name;
        Connector = new Connector(exchange.Venue(name));
        _subscription = Connector.Subscribe();
    }

    public string Name { get; }

    public Connector Connector { get; }

    public List<ConnectorEvent> Events { get; } = [];

    public static async Task<RandomTrader> StartAsync(LocalExchange exchange, string name)
    {
        var trader = new RandomTrader(exchange, name);
        await trader.Connector.StartAsync(TestContext.Current.CancellationToken);
        return trader;
    }

    public void CancelEach(Func<InFlightOrder, bool> chosen)
    {
        foreach (var order in Connector.OpenOrders.Where(chosen))
        {
            Connector.Cancel(order.ClientOrderId);
        }
    }

    public void SetBalance(decimal usdc)
    {
        _cash += usdc - _exchange.GetBalance(Name).Total;
        _exchange.SetBalance(Name, usdc);
    }

    public void AssertMatchesExchange()
    {
        ReadEvents();
        Assert.Equal((_position, _position), (_exchange.GetPosition(Name, Pair).Amount, Connector.GetPosition(Pair).Amount));
        Assert.Equal(_exchange.GetBalance(Name), Connector.GetBalance("USDC"));
        Assert.Equal(
            _exchange.GetOpenOrderIds(Name).Select(id => id.ToString()).Order(),
            Connector.OpenOrders.Select(order => order.ExchangeOrderId.ToString()).Order());
    }

    public void AssertEventsExplainEquity(decimal oraclePrice) =>
        Assert.InRange(_exchange.GetBalance(Name).Total - _cash - (_position * oraclePrice), -Rounding, Rounding);

    public void AssertAllIsAccountedFor()
    {
        AssertMatchesExchange();
        Assert.Empty(Connector.OpenOrders);
        OrderStories.AssertWhole(Events);
        Assert.DoesNotContain(Events.OfType<ExternalFill>(), fill => fill.Origin == FillOrigin.Order);
        Assert.DoesNotContain(Events.OfType<OrderEvent>(), e => e.Order.EndReason == EndReason.Exchange);
    }

    public ValueTask DisposeAsync() => Connector.DisposeAsync();

    private void ReadEvents()
    {
        while (_subscription.TryRead(out var next))
        {
            Events.Add(next);
            var (side, amount, price, cost) = next switch
            {
                OrderFilled fill => (fill.Side, fill.Amount, fill.Price, fill.Fee),
                ExternalFill fill => (fill.Side, fill.Amount, fill.Price, fill.Fee),
                FundingPaid paid => (default, 0, 0, -paid.Amount),
                _ => default((Side, decimal, decimal, decimal)),
            };
            var bought = side == Side.Buy ? amount : -amount;
            _position += bought;
            _cash -= (bought * price) + cost;
        }
    }
}
