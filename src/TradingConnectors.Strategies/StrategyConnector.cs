namespace TradingConnectors;

/// <summary>
/// A connector as a strategy sees it. Orders, positions and balances are as of the last event that the strategy has been told of,
/// and market data is the latest. Orders, cancels and modifications go out together when the callback returns. Use it only in callbacks.
/// </summary>
public sealed class StrategyConnector
{
    private const int MaxOpenOrders = 2_000;

    private readonly StrategyContext _context;
    private readonly PairNames _pairs;

    internal StrategyConnector(Connector connector, StrategyContext context)
    {
        _context = context;
        Live = connector;
        View = new AccountView(context.Ids);
        _pairs = new PairNames(connector, View);
        Events = new EventReader(connector, View, context.Wakeup);
        Outbox = new Outbox(connector, View, context.Clock);
        Feeds = new MarketFeeds(this, context);
    }

    /// <summary>The name that its events carry.</summary>
    public string Name => Live.Name;

    /// <summary>
    /// The connector itself, for its profit, risk controls, queries and external orders. What it shows can be ahead of the strategy's
    /// events, and an order that is placed through it is not the strategy's.
    /// </summary>
    public Connector Live { get; }

    /// <inheritdoc cref="Connector.IsReady"/>
    public bool IsReady => Live.IsReady;

    /// <summary>This strategy's orders that have not ended, oldest first, with those that it has just placed. The list is a copy.</summary>
    public IReadOnlyList<StrategyOrder> OpenOrders => View.Orders;

    /// <summary>The account's positions that are not flat. The list is a copy.</summary>
    public IReadOnlyList<Position> Positions => View.Positions;

    internal AccountView View { get; }

    internal EventReader Events { get; }

    internal Outbox Outbox { get; }

    internal MarketFeeds Feeds { get; }

    /// <summary>The account's position in a market, with every fill and correction that the strategy has been told of, and no other.</summary>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public Position GetPosition(string tradingPair) => View.PositionOf(_pairs.Spell(tradingPair));

    /// <summary>The balance of an asset; zero if the account holds none. It is the latest, unless events are waiting: then it is as of the last one handled.</summary>
    public Balance GetBalance(string asset)
    {
        // Small moves raise no event. The sequence is read second, so that it covers the balance.
        var latest = Live.GetBalance(asset);
        return Live.LastSequence == View.Sequence ? latest : View.BalanceOf(asset);
    }

    /// <summary>The rule of a market; null if the venue has stopped listing it.</summary>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public TradingRule? GetTradingRule(string tradingPair) => Live.GetTradingRule(_pairs.Spell(tradingPair));

    /// <inheritdoc cref="Connector.GetOrderBook"/>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public OrderBook? GetOrderBook(string tradingPair) => Live.GetOrderBook(_pairs.Spell(tradingPair));

    /// <inheritdoc cref="Connector.GetPrices"/>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public MarketPrices? GetPrices(string tradingPair) => Live.GetPrices(_pairs.Spell(tradingPair));

    /// <summary>Has OnOrderBook called for a pair from now on.</summary>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public void WatchOrderBook(string tradingPair) => Feeds.WatchBook(Watchable(tradingPair));

    /// <summary>Has OnTrade called for a pair's public trades from now on.</summary>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public void WatchTrades(string tradingPair) => Feeds.WatchTrades(Watchable(tradingPair));

    /// <summary>Keeps a pair's mark price and funding rate up to date for <see cref="GetPrices"/>. They have no callback.</summary>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public void WatchPrices(string tradingPair) => Feeds.WatchPrices(Watchable(tradingPair));

    /// <summary>Has OnCandle called for a pair's closed candles from now on, and returns the series that they are added to.</summary>
    /// <param name="tradingPair">The market.</param>
    /// <param name="interval">How long each candle lasts.</param>
    /// <param name="history">How many candles the series starts with and keeps, from 1 to 5,000.</param>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    /// <exception cref="ArgumentException">The venue cannot give that interval, the history is out of range, or these candles are watched with a shorter one.</exception>
    public CandleSeries WatchCandles(string tradingPair, TimeSpan interval, int history) => Feeds.WatchCandles(Watchable(tradingPair), interval, history);

    /// <summary>Places a limit buy that lives until it is cancelled.</summary>
    public ClientOrderId Buy(string tradingPair, decimal amount, decimal price) => Place(tradingPair, Side.Buy, amount, price);

    /// <inheritdoc cref="Connector.Buy(string, decimal)"/>
    public ClientOrderId Buy(string tradingPair, decimal amount) => Place(tradingPair, Side.Buy, amount, null);

    /// <summary>Places a limit sell that lives until it is cancelled.</summary>
    public ClientOrderId Sell(string tradingPair, decimal amount, decimal price) => Place(tradingPair, Side.Sell, amount, price);

    /// <inheritdoc cref="Connector.Sell(string, decimal)"/>
    public ClientOrderId Sell(string tradingPair, decimal amount) => Place(tradingPair, Side.Sell, amount, null);

    /// <summary>
    /// Places any order. It is among <see cref="OpenOrders"/> at once, and a bad one ends in OnOrderFailed. A stop-loss or take-profit
    /// that can only close a position gets <see cref="OrderRequest.KeepOnStop"/>, so that it outlasts the program.
    /// </summary>
    /// <exception cref="ArgumentException">The request has a client order id of its own, or its tag is too long.</exception>
    /// <exception cref="StrategyException">The pair is unknown, and the strategy is starting.</exception>
    /// <exception cref="InvalidOperationException">The strategy has 2,000 open orders on this connector, and this one is no exit.</exception>
    public ClientOrderId Place(OrderRequest request) => Add(Checked(request), entryId: null);

    /// <inheritdoc cref="Connector.PlaceWithExits"/>
    public IReadOnlyList<ClientOrderId> PlaceWithExits(OrderRequest entry, IReadOnlyList<OrderRequest> exits)
    {
        ArgumentNullException.ThrowIfNull(exits);
        ArgumentOutOfRangeException.ThrowIfZero(exits.Count);
        List<OrderRequest> group = [Checked(entry), .. exits.Select(Checked)];
        var entryId = Add(group[0], entryId: null);
        return [entryId, .. group.Skip(1).Select(exit => Add(exit, entryId))];
    }

    /// <summary>
    /// Places a reduce-only market order for the whole position in a perpetual market. It can fill in part or fail like any other,
    /// so call this again when it has ended. Resting orders stay.
    /// </summary>
    /// <returns>The order's id; null if the position is flat, or such an order of this strategy is already on its way.</returns>
    /// <exception cref="StrategyException">The pair is unknown.</exception>
    public ClientOrderId? ClosePosition(string tradingPair) => ClosePosition(tradingPair, tag: null);

    /// <inheritdoc cref="ClosePosition(string)"/>
    public ClientOrderId? ClosePosition(string tradingPair, string? tag)
    {
        var position = GetPosition(tradingPair);
        if (position.Amount == 0 || OpenOrders.Any(order => order.TradingPair == position.TradingPair && order.Request.ReduceOnly && OrderKinds.IsImmediate(order.Request)))
        {
            return null;
        }

        var side = position.Amount > 0 ? Side.Sell : Side.Buy;
        return Place(new OrderRequest { TradingPair = position.TradingPair, Side = side, Type = OrderType.Market, Amount = Math.Abs(position.Amount), ReduceOnly = true, Tag = tag });
    }

    /// <summary>Cancels one of this strategy's orders. It can still fill, and stays among <see cref="OpenOrders"/> until it has ended.</summary>
    /// <returns>Whether the order was among them.</returns>
    public bool Cancel(ClientOrderId id)
    {
        _context.RequireCallback();
        return Outbox.Cancel(id);
    }

    /// <summary>Cancels all of this strategy's orders on this connector, protective ones too.</summary>
    public void CancelAll()
    {
        _context.RequireCallback();
        foreach (var order in OpenOrders)
        {
            Outbox.Cancel(order.ClientOrderId);
        }
    }

    /// <summary>
    /// Gives one of this strategy's resting orders a new total amount and price, where the venue can. <see cref="OrderModified"/> or
    /// <see cref="OrderModifyRefused"/> follows. If a crash or a failing journal holds the change up, the order is cancelled instead,
    /// unless it is protective.
    /// </summary>
    /// <returns>Whether the order was among <see cref="OpenOrders"/>.</returns>
    public bool Modify(ClientOrderId id, decimal amount, decimal price)
    {
        _context.RequireCallback();
        return Outbox.Modify(id, amount, price);
    }

    private string Watchable(string tradingPair)
    {
        _context.RequireCallback();
        return _pairs.Spell(tradingPair);
    }

    private ClientOrderId Place(string tradingPair, Side side, decimal amount, decimal? price) => Place(new OrderRequest
    {
        TradingPair = tradingPair ?? throw new ArgumentNullException(nameof(tradingPair)),
        Side = side,
        Amount = amount,
        Price = price,
        Type = price is null ? OrderType.Market : OrderType.Limit,
    });

    // Whatever the connector would throw for is thrown here, inside the callback. Later the order would already have been saved.
    private OrderRequest Checked(OrderRequest request)
    {
        _context.RequireCallback();
        ArgumentNullException.ThrowIfNull(request);
        if (request.ClientOrderId is not null)
        {
            throw new ArgumentException("A strategy knows its orders by the ids that it is given, so a request takes none: use its Tag.", nameof(request));
        }

        var rounded = Live.Risk.Check(request).Request;
        if (_context.IsStarting)
        {
            _pairs.Spell(request.TradingPair);
        }

        if (View.OrderCount >= MaxOpenOrders && !OrderKinds.IsExit(rounded))
        {
            throw new InvalidOperationException($"The strategy has 2,000 open orders on {Name}, which is its limit.");
        }

        return rounded.Trigger is not null && WillProtect(rounded) ? rounded with { KeepOnStop = true } : rounded;
    }

    // A stop-loss is often placed together with its entry, before that has filled.
    private bool WillProtect(OrderRequest request)
    {
        var position = View.PositionOf(request.TradingPair);
        var entries = OpenOrders.Where(order => order.TradingPair == request.TradingPair && order.Side != request.Side && OrderKinds.IsImmediate(order.Request));
        var coming = entries.Sum(order => order.Side == Side.Buy ? order.RemainingAmount : -order.RemainingAmount);
        return OrderKinds.IsProtective(request, position with { Amount = position.Amount + coming });
    }

    private ClientOrderId Add(OrderRequest request, ClientOrderId? entryId)
    {
        var id = _context.Ids.Next();
        Outbox.Place(id, request, entryId);
        return id;
    }
}
