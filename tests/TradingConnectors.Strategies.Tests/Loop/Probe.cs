namespace TradingConnectors.Strategies.Tests;

/// <summary>A strategy whose callbacks a test supplies. It writes down what it hears.</summary>
internal sealed class Probe : Strategy<Probe.Memory>
{
    public const string Eth = "ETH-USD";

    public static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    public Action<Probe>? Starting { get; init; }

    public Action<Probe>? Stopping { get; init; }

    public Func<Probe, bool>? MayStop { get; init; }

    public Action<Probe, ConnectorEvent>? AnyEvent { get; init; }

    public Action<Probe, OrderFilled>? Filled { get; init; }

    public Action<Probe, OrderBook>? Book { get; init; }

    public Action<Probe, CandleSeries>? Candle { get; init; }

    public Action<Probe, string>? Lost { get; init; }

    /// <summary>The events about its own orders.</summary>
    public List<OrderEvent> Own { get; } = [];

    public List<OrderEvent> Ended { get; } = [];

    public List<MarketTrade> Trades { get; } = [];

    public List<string> Candles { get; } = [];

    public StrategyConnector Main => Connector;

    public StrategyConnector From => Source;

    public DateTimeOffset Time => Now;

    protected override bool CanStop => MayStop?.Invoke(this) ?? true;

    public static OrderRequest StopLoss(decimal amount, decimal price) =>
        new() { TradingPair = Eth, Side = Side.Sell, Type = OrderType.Market, Amount = amount, ReduceOnly = true, Trigger = OrderTrigger.StopLoss(price) };

    public static OrderRequest Close(decimal amount) => StopLoss(amount, 1) with { Trigger = null };

    public StrategyConnector Named(string name) => GetConnector(name);

    public IDisposable Repeat(TimeSpan period, Action callback) => Every(period, callback);

    public IDisposable Once(DateTimeOffset time, Action callback) => At(time, callback);

    public void Quit() => Stop();

    public void Say(string text) => Status = text;

    protected override void OnStart() => Starting?.Invoke(this);

    protected override void OnStop() => Stopping?.Invoke(this);

    protected override void OnEvent(ConnectorEvent e) => AnyEvent?.Invoke(this, e);

    protected override void OnOrderCreated(OrderCreated e) => Own.Add(e);

    protected override void OnOrderCompleted(OrderCompleted e) => Own.Add(e);

    protected override void OnOrderCancelled(OrderCancelled e) => Own.Add(e);

    protected override void OnOrderFailed(OrderFailed e) => Own.Add(e);

    protected override void OnOrderEnded(OrderEvent e) => Ended.Add(e);

    protected override void OnOrderFilled(OrderFilled e)
    {
        Own.Add(e);
        Filled?.Invoke(this, e);
    }

    protected override void OnOrderBook(OrderBook book) => Book?.Invoke(this, book);

    protected override void OnTrade(MarketTrade trade) => Trades.Add(trade);

    protected override void OnCandle(CandleSeries candles)
    {
        Candles.Add(Describe(candles));
        Candle?.Invoke(this, candles);
    }

    protected override void OnMissedCandle(CandleSeries candles) => Candles.Add($"missed {Describe(candles)}");

    protected override void OnEventsLost(string cause)
    {
        if (Lost is null)
        {
            base.OnEventsLost(cause);
        }

        Lost?.Invoke(this, cause);
    }

    private static string Describe(CandleSeries candles) => string.Join(' ', candles.Closes.Select(close => (int)close));

    internal sealed class Memory
    {
        public int Count { get; set; }

        public ClientOrderId? Order { get; set; }

        public string? Text { get; set; }
    }
}
