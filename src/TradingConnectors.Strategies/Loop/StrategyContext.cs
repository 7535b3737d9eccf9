using Microsoft.Extensions.Logging;

namespace TradingConnectors.Strategies;

/// <summary>What a strategy reaches in one run, and which of its callbacks is running.</summary>
internal sealed class StrategyContext
{
    private const int NoThread = -1;

    private volatile int _callbackThread = NoThread;
    private volatile bool _isStopping;

    public StrategyContext(Strategy strategy, Connector[] connectors, StrategyOptions options)
    {
        Strategy = strategy;
        Clock = connectors[0].Clock;
        Logger = options.LoggerFactory.CreateLogger<StrategyRunner>();
        Ids = new OrderIds(options.Name!, options.RandomText);
        Timers = new TimerQueue(Clock);
        Inbox = new Inbox(Wakeup);
        Connectors = Array.AsReadOnly(Array.ConvertAll(connectors, connector => new StrategyConnector(connector, this)));
        Source = Connectors[0];
    }

    public Strategy Strategy { get; }

    public TimeProvider Clock { get; }

    public ILogger Logger { get; }

    public OrderIds Ids { get; }

    public Wakeup Wakeup { get; } = new();

    public TimerQueue Timers { get; }

    public Inbox Inbox { get; }

    public IReadOnlyList<StrategyConnector> Connectors { get; }

    public StrategyConnector Source { get; private set; }

    /// <summary>True until the first callback has returned.</summary>
    public bool IsStarting { get; private set; } = true;

    public bool IsStopping => _isStopping;

    public void RequestStop()
    {
        _isStopping = true;
        Wakeup.Set();
    }

    public IDisposable AddTimer(TimeSpan delay, TimeSpan? period, Action callback)
    {
        ArgumentNullException.ThrowIfNull(callback);
        RequireCallback();
        return Timers.Add(delay, period, callback);
    }

    public void Run(StrategyConnector source, Action callback)
    {
        Source = source;
        _callbackThread = Environment.CurrentManagedThreadId;
        try
        {
            callback();
        }
        finally
        {
            _callbackThread = NoThread;
            IsStarting = false;
        }
    }

    public void RequireCallback()
    {
        if (_callbackThread != Environment.CurrentManagedThreadId)
        {
            throw new InvalidOperationException("A strategy acts only inside its callbacks, and not after an await or from another thread. Keep the task in a field, and check it from a timer.");
        }
    }
}
