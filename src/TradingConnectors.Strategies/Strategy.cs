namespace TradingConnectors;

/// <summary>
/// A trading strategy: override the callbacks that you need, and give it to a <see cref="StrategyRunner"/>. Callbacks run one at a
/// time and must not block. Their orders go out when they return. If one throws, its orders are dropped, the strategy's working orders
/// are cancelled, its protective ones stay, and the run ends with that exception.
/// </summary>
public abstract class Strategy
{
    private volatile string _status = "";
    private StrategyContext? _context;

    /// <summary>A line for people about where the strategy stands. Any thread may read it.</summary>
    public string Status
    {
        get => _status;
        protected set => _status = value ?? "";
    }

    /// <summary>The strategy's connector, or the first of several.</summary>
    protected StrategyConnector Connector => Context.Connectors[0];

    /// <summary>All of its connectors, in the order in which the runner got them.</summary>
    protected IReadOnlyList<StrategyConnector> Connectors => Context.Connectors;

    /// <summary>The connector whose event, book, trade or candle is being handled. In other callbacks it is the first.</summary>
    protected StrategyConnector Source => Context.Source;

    /// <summary>The time on the first connector's clock, which in a test is not the system's.</summary>
    protected DateTimeOffset Now => Context.Clock.GetUtcNow();

    /// <summary>Whether a stop has been asked for.</summary>
    protected bool IsStopping => Context.IsStopping;

    /// <summary>
    /// Read after <see cref="OnStop"/> and after each later callback. While it is false the strategy runs on as usual, such as to close
    /// or hedge a position, for at most <see cref="StrategyOptions.StopTimeout"/>. The default is true.
    /// </summary>
    protected virtual bool CanStop => true;

    internal bool IsReadyToStop => CanStop;

    /// <summary>Null if the strategy saves no state of its own.</summary>
    internal virtual StateSlot? StateSlot => null;

    private StrategyContext Context => _context ?? throw new InvalidOperationException("The strategy is not running yet: do this in OnStart, not in the constructor.");

    /// <summary>The connector of that name, in any letter case.</summary>
    /// <exception cref="ArgumentException">The strategy has no such connector.</exception>
    protected StrategyConnector GetConnector(string name) =>
        Connectors.FirstOrDefault(connector => connector.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"The strategy has no connector '{name}', only {string.Join(", ", Connectors.Select(connector => connector.Name))}.", nameof(name));

    /// <summary>Runs a callback once in every period, until the result is disposed. A slow strategy skips the times that it has missed.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The period is not from 1 millisecond to 365 days.</exception>
    /// <exception cref="InvalidOperationException">The strategy has 10,000 timers.</exception>
    protected IDisposable Every(TimeSpan period, Action callback)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(period, TimeSpan.FromMilliseconds(1));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(period, TimeSpan.FromDays(365));
        return Context.AddTimer(period, period, callback);
    }

    /// <summary>
    /// Runs a callback at a time, or soon if that has passed, unless the result is disposed first. Timers do not survive a restart:
    /// keep the time in the state, and set the timer again in <see cref="OnStart"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">The strategy has 10,000 timers.</exception>
    protected IDisposable At(DateTimeOffset time, Action callback) => Context.AddTimer(time - Now, period: null, callback);

    /// <summary>Ends the run in an orderly way, as the runner's token does. Any thread may call it.</summary>
    protected void Stop() => Context.RequestStop();

    /// <summary>
    /// The first callback of every run: watch market data and set timers here. After a restart the state, orders and positions are
    /// as they were saved. The events that were missed come next, before any timer or market data.
    /// </summary>
    protected virtual void OnStart()
    {
    }

    /// <summary>A stop has been asked for. Once <see cref="CanStop"/> is true, the working orders are cancelled, and only events still arrive.</summary>
    protected virtual void OnStop()
    {
    }

    /// <summary>Called for every event of every connector, also about orders that are not this strategy's, before the callback for its kind.</summary>
    protected virtual void OnEvent(ConnectorEvent e)
    {
    }

    /// <summary>The exchange has accepted one of this strategy's orders.</summary>
    protected virtual void OnOrderCreated(OrderCreated e)
    {
    }

    /// <summary>One of this strategy's orders has traded. The position includes this fill, and no later one.</summary>
    protected virtual void OnOrderFilled(OrderFilled e)
    {
    }

    /// <summary>The whole amount of one of this strategy's orders has executed.</summary>
    protected virtual void OnOrderCompleted(OrderCompleted e)
    {
    }

    /// <summary>One of this strategy's orders has ended before its whole amount executed.</summary>
    protected virtual void OnOrderCancelled(OrderCancelled e)
    {
    }

    /// <summary>One of this strategy's orders executed nothing and never will. That includes an order that a crash kept from going out in time.</summary>
    protected virtual void OnOrderFailed(OrderFailed e)
    {
    }

    /// <summary>One of this strategy's orders has completed, been cancelled or failed. It is called after the callback for that kind.</summary>
    protected virtual void OnOrderEnded(OrderEvent e)
    {
    }

    /// <summary>A watched book has arrived or changed. A slow strategy gets only the latest.</summary>
    protected virtual void OnOrderBook(OrderBook book)
    {
    }

    /// <summary>A watched market has traded. Trades of an outage may be missing, and so may those of a strategy that falls far behind.</summary>
    protected virtual void OnTrade(MarketTrade trade)
    {
    }

    /// <summary>
    /// A watched candle has closed, and is now the last of the series. It is also called for the last candle of the history, unless an
    /// earlier run has handled that one.
    /// </summary>
    protected virtual void OnCandle(CandleSeries candles)
    {
    }

    /// <summary>
    /// Takes the place of <see cref="OnCandle"/> for a candle that is no longer the newest when it arrives, as after a restart or an
    /// outage. It does nothing by default, so that no order is placed on an old signal.
    /// </summary>
    protected virtual void OnMissedCandle(CandleSeries candles)
    {
    }

    /// <summary>
    /// Events of <see cref="Source"/> are lost: its journal no longer has them, or it has no journal and the strategy fell too far behind.
    /// The orders, positions and balances have been read afresh. By default this throws, since the state may no longer match them.
    /// </summary>
    /// <param name="cause">A sentence that says which events, and why.</param>
    protected virtual void OnEventsLost(string cause) =>
        throw new StrategyException($"{cause} To go on without them, override {nameof(OnEventsLost)}.", null);

    internal void Attach(StrategyContext context)
    {
        if (Interlocked.CompareExchange(ref _context, context, null) is not null)
        {
            throw new InvalidOperationException("A strategy runs once; to run it again, make a new one.");
        }
    }

    internal void NotifyStart() => OnStart();

    internal void NotifyStop() => OnStop();

    internal void NotifyEventsLost(string cause) => OnEventsLost(cause);

    internal void Notify(OrderBook book) => OnOrderBook(book);

    internal void Notify(MarketTrade trade) => OnTrade(trade);

    internal void NotifyCandle(CandleSeries candles) => OnCandle(candles);

    internal void NotifyMissedCandle(CandleSeries candles) => OnMissedCandle(candles);

    internal void Notify(ConnectorEvent e, bool isOwnOrder)
    {
        OnEvent(e);
        switch (isOwnOrder ? e : null)
        {
            case OrderCreated created:
                OnOrderCreated(created);
                break;
            case OrderFilled filled:
                OnOrderFilled(filled);
                break;
            case OrderCompleted completed:
                OnOrderCompleted(completed);
                OnOrderEnded(completed);
                break;
            case OrderCancelled cancelled:
                OnOrderCancelled(cancelled);
                OnOrderEnded(cancelled);
                break;
            case OrderFailed failed:
                OnOrderFailed(failed);
                OnOrderEnded(failed);
                break;
        }
    }
}
