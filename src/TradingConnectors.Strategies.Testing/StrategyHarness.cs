using TradingConnectors.Local;

namespace TradingConnectors.Strategies.Testing;

/// <summary>
/// Runs a strategy in a unit test, through real connectors with journals, on a <see cref="LocalExchange"/> with virtual time. All of it runs on
/// the calling thread, inside these methods, and the same calls give the same events. What the strategy throws is thrown by the call that was running.
/// </summary>
/// <typeparam name="TStrategy">The strategy's class.</typeparam>
public sealed class StrategyHarness<TStrategy> : IDisposable
    where TStrategy : Strategy
{
    /// <summary>A block can store or trigger an order without an event, and the next one then trades it.</summary>
    private const int QuietBlocks = 2;

    private const int MaxBlocksUntilIdle = 40;

    private readonly Func<TStrategy> _create;
    private readonly StrategyHarnessOptions _options;
    private readonly OrderedDictionary<string, HarnessJournal> _journals = [];
    private readonly Random _random = new(1);
    private readonly VirtualTime _time;
    private readonly TimeSpan _blockInterval;
    private readonly Counterparty _market;
    private readonly EventRecorder _events = new();
    private readonly HashSet<string> _pairsWithCandles = new(StringComparer.OrdinalIgnoreCase);
    private BotProcess? _process;
    private TStrategy? _strategy;
    private IReadOnlyList<Connector> _connectors = [];

    /// <summary>Makes a harness with one connector. BTC-USD, ETH-USD and SOL-USD stand at 60,000, 3,000 and 150.</summary>
    /// <param name="create">Makes a new strategy for each start.</param>
    public StrategyHarness(Func<TStrategy> create)
        : this(create, new StrategyHarnessOptions())
    {
    }

    /// <summary>Makes a harness with its own options.</summary>
    /// <param name="create">Makes a new strategy for each start.</param>
    /// <param name="options">The connectors, the exchange's rules and the faults.</param>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public StrategyHarness(Func<TStrategy> create, StrategyHarnessOptions options)
    {
        ArgumentNullException.ThrowIfNull(create);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Connectors is not { Count: > 0 } || !options.Connectors.All(name => !string.IsNullOrWhiteSpace(name) && _journals.TryAdd(name, new())))
        {
            throw new ArgumentException("StrategyHarnessOptions.Connectors must have at least one name, and none blank or twice.", nameof(options));
        }

        (_create, _options) = (create, options);
        var rules = new LocalExchangeOptions();
        options.ConfigureExchange?.Invoke(rules);
        _blockInterval = rules.BlockInterval;

        // The first quotes need their block, which falls on the start time.
        _time = new VirtualTime(options.StartTime - _blockInterval, random: null);
        (rules.TimeProvider, rules.ManualBlocks, rules.SimulatedMarket) = (_time, false, false);
        Exchange = new LocalExchange(rules);
        _market = new Counterparty(Exchange);
        _time.Pass(_blockInterval);
    }

    /// <summary>The exchange, to assert on or to trade on as someone else. Call <see cref="RunUntilIdle"/> after a change, and never await its StepAsync.</summary>
    public LocalExchange Exchange { get; }

    /// <summary>The strategy of the latest start.</summary>
    /// <exception cref="InvalidOperationException">There has been no start.</exception>
    public TStrategy Strategy => _strategy ?? throw NotStarted();

    /// <summary>The first connector of the latest start. Read it, but do not await it: nothing runs between the harness's calls.</summary>
    /// <exception cref="InvalidOperationException">There has been no start.</exception>
    public Connector Connector => _connectors.Count > 0 ? _connectors[0] : throw NotStarted();

    /// <summary>All connectors of the latest start.</summary>
    public IReadOnlyList<Connector> Connectors => _connectors;

    /// <summary>Every event of every connector so far, across restarts.</summary>
    public IReadOnlyList<ConnectorEvent> Events => _events.All;

    /// <summary>The virtual time.</summary>
    public DateTimeOffset Now => _time.GetUtcNow();

    /// <summary>Whether the strategy has been started, and has not stopped, failed or crashed since.</summary>
    public bool IsRunning => _process is not null;

    /// <summary>The first connector's position as the exchange has it: positive when long, negative when short.</summary>
    public decimal GetPosition(string tradingPair) => Exchange.GetPosition(_journals.GetAt(0).Key, tradingPair).Amount;

    /// <summary>Starts new connectors on the same journals and a new strategy, and runs until it is idle.</summary>
    /// <exception cref="InvalidOperationException">The strategy is running.</exception>
    public void Start()
    {
        if (IsRunning)
        {
            throw new InvalidOperationException("The strategy is running: call Stop or Crash first.");
        }

        var strategy = _create();
        var process = new BotProcess(_time, _random);
        foreach (var (name, journal) in _journals)
        {
            var options = new ConnectorOptions { Name = name, Journal = journal };
            _options.ConfigureConnector?.Invoke(options);
            process.AddConnector(_options.Faults is { } faults ? Exchange.Venue(name, faults) : Exchange.Venue(name), options).AddListener(_events);
        }

        var settings = new StrategyOptions();
        _options.ConfigureStrategy?.Invoke(settings);
        process.Start(strategy, settings);
        (_process, _strategy, _connectors) = (process, strategy, process.Connectors);
        PassUntil(() => process.HasStarted || !IsRunning);
        RunUntilIdle();
    }

    /// <summary>Stops the strategy in an orderly way, and then its connectors. It does nothing if the strategy is not running.</summary>
    public void Stop()
    {
        _process?.RequestStop();
        PassUntil(() => !IsRunning);
    }

    /// <summary>Kills the strategy and its connectors, as a power cut would. The market can then move on, before the next <see cref="Start"/>.</summary>
    public void Crash()
    {
        _process?.Dispose();
        _process = null;
    }

    /// <summary>Moves a market, and runs until the strategy is idle. The best bid and ask are one tick from the price, and the orders that they cross fill.</summary>
    /// <exception cref="ArgumentException">The pair is unknown, or the price is out of range.</exception>
    public void SetPrice(string tradingPair, decimal price)
    {
        _market.MoveTo(tradingPair, price);
        _market.Print(tradingPair, price);
        RunUntilIdle();
    }

    /// <summary>Gives a market a history of candles with these closing prices, oldest first, and moves it to the last. Call it before <see cref="Start"/>.</summary>
    /// <exception cref="ArgumentException">The pair is unknown, or the interval or a price is out of range.</exception>
    /// <exception cref="InvalidOperationException">The strategy is running.</exception>
    public void SetCandles(string tradingPair, TimeSpan interval, IReadOnlyList<decimal> closes)
    {
        if (IsRunning)
        {
            throw new InvalidOperationException("A running strategy has read its history already: call SetCandles before Start, or use PlayCandles.");
        }

        Exchange.SetCandles(tradingPair, interval, closes);
        _pairsWithCandles.Add(tradingPair);
        _market.MoveTo(tradingPair, closes[^1]);
        Pass(_blockInterval);
    }

    /// <summary>For each closing price, moves the market there, waits for the candle to close, and runs until the strategy is idle.</summary>
    /// <exception cref="ArgumentException">The pair is unknown, a price is out of range, or the interval is shorter than four blocks.</exception>
    public void PlayCandles(string tradingPair, TimeSpan interval, IReadOnlyList<decimal> closes)
    {
        ArgumentNullException.ThrowIfNull(closes);
        ArgumentOutOfRangeException.ThrowIfLessThan(interval, 4 * _blockInterval);
        if (closes.Count > 0 && _pairsWithCandles.Add(tradingPair) && !_market.HasCandles(interval))
        {
            // A candle that is built from shorter ones exists only if those reach back to its open.
            Pass(EndOfCandle(interval) - Now - TimeSpan.FromTicks(1));
            _market.Print(tradingPair, closes[0]);
        }

        foreach (var close in closes)
        {
            var end = EndOfCandle(interval);
            _market.MoveTo(tradingPair, close);

            // The last trade of the interval sets its close, whatever the strategy has traded.
            Pass(end - Now - _blockInterval - TimeSpan.FromTicks(1));
            _market.Print(tradingPair, close);
            Pass(end - Now);
            PassBlocksUntilIdle((int)Math.Min(MaxBlocksUntilIdle, interval / _blockInterval / 2));
        }
    }

    /// <summary>Lets exactly so much time pass, with its blocks, timers and funding payments.</summary>
    public void Advance(TimeSpan time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        Pass(time);
    }

    /// <summary>Lets blocks pass until no order is on its way and two in a row have brought no order event, but at most 40. A block takes 250 milliseconds by default.</summary>
    public void RunUntilIdle() => PassBlocksUntilIdle(MaxBlocksUntilIdle);

    /// <summary>Ends the test where it stands.</summary>
    public void Dispose()
    {
        Crash();
        Exchange.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static InvalidOperationException NotStarted() => new("The strategy has not been started: call Start first.");

    /// <summary>When the candle ends that the next block falls into.</summary>
    private DateTimeOffset EndOfCandle(TimeSpan interval)
    {
        var nextBlock = Now + _blockInterval;
        return nextBlock + interval - TimeSpan.FromTicks((nextBlock - DateTimeOffset.UnixEpoch).Ticks % interval.Ticks);
    }

    private void PassBlocksUntilIdle(int maxBlocks)
    {
        var quiet = 0;
        for (var block = 0; block < maxBlocks && quiet < QuietBlocks; block++)
        {
            var before = _events.OrderEvents;
            Pass(_blockInterval);
            quiet = _events.OrderEvents == before && !IsBusy() ? quiet + 1 : 0;
        }
    }

    private bool IsBusy() =>
        IsRunning && _connectors.Any(connector => connector.OpenOrders.Any(order => order.State is OrderState.PendingCreate or OrderState.PendingSubmit));

    // A start and a stop have time limits of their own.
    private void PassUntil(Func<bool> isDone)
    {
        Pass(TimeSpan.Zero);
        while (!isDone())
        {
            Pass(_blockInterval);
        }
    }

    private void Pass(TimeSpan time)
    {
        _time.Pass(time > TimeSpan.Zero ? time : TimeSpan.Zero);
        if (_process is not { } process)
        {
            return;
        }

        // A strategy that has thrown must fail this call, however long its connectors take to stop.
        while (process is { IsEnding: true, Running.IsCompleted: false })
        {
            _time.Pass(_blockInterval);
        }

        if (process.Running.IsCompleted)
        {
            Crash();
            process.Running.GetAwaiter().GetResult();
        }
    }
}
