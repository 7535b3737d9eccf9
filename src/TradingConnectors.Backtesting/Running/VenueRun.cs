namespace TradingConnectors.Backtesting;

/// <summary>One venue in one run: its exchange, and from the start of trading its connector.</summary>
internal sealed class VenueRun : IDisposable
{
    private const int TicksPerCandle = 12;
    private const int CandlesPerReconciliation = 10;

    private readonly ConnectorOptions _options = new();
    private readonly TimeSpan _candleInterval;
    private readonly List<MarketDescription> _watched;
    private Connector? _connector;
    private EventSubscription? _events;

    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public VenueRun(BacktestVenue venue, IEnumerable<MarketEvent> events, TimeProvider clock)
    {
        Data = venue.Data;
        Markets = Data.DescribeMarkets();
        _candleInterval = Markets.Select(market => market.HasBooks || market.HasTrades ? TimeSpan.Zero : market.CandleInterval ?? TimeSpan.Zero).DefaultIfEmpty().Min();

        // Years of candles would otherwise be spent on comparing the account with an exchange that loses no message.
        _options.ReconcileInterval = TimeSpan.FromTicks(Math.Clamp(_candleInterval.Ticks * CandlesPerReconciliation, _options.ReconcileInterval.Ticks, TimeSpan.TicksPerHour));
        venue.ConfigureConnector?.Invoke(_options);
        _options = _options.ValidatedCopy();
        if (_options.Journal is not null)
        {
            throw new ArgumentException("A backtest cannot use a journal, whose writes take real time. Backtest.OnEvent gives every event.");
        }

        _watched = [.. Markets.Where(market => _options.TradingPairs.Contains(market.TradingPair, StringComparer.OrdinalIgnoreCase))];
        Exchange = new SimulatedExchange(venue.Exchange, [.. Markets.Select(market => market.Rule)], clock, events);
    }

    public MarketDataSource Data { get; }

    public IReadOnlyList<MarketDescription> Markets { get; }

    public SimulatedExchange Exchange { get; }

    public string Name => _options.Name ?? Exchange.Options.Name;

    public Connector Connector => _connector ?? throw new InvalidOperationException("Trading has not begun.");

    /// <summary>How often the connector has to look at its deadlines at most. Between candles nothing happens that needs ten looks a second.</summary>
    public TimeSpan ShortestTick => TimeSpan.FromTicks(Math.Min(_candleInterval.Ticks, TimeSpan.TicksPerHour) / TicksPerCandle);

    /// <summary>Whether each market that the connector watches from its start can be traded; without such markets, whether any can.</summary>
    /// <param name="waitsForBooks">Whether the candles and trades that come before a market's books are only its history.</param>
    public bool HasPrices(bool waitsForBooks)
    {
        return _watched.Count > 0 ? _watched.TrueForAll(CanTrade) : Markets.Any(CanTrade);

        bool CanTrade(MarketDescription market) =>
            Exchange.HasBook(market.TradingPair) && (!waitsForBooks || !market.HasBooks || Exchange.Markets.Get(market.TradingPair).View.HasRecordedBook);
    }

    public void Connect(TaskScheduler scheduler, Random random)
    {
        _options.Scheduler = scheduler;
        _options.Jitter = random;
        _options.RandomText = (alphabet, length) => random.GetString(alphabet, length);

        // This limit runs on the real clock, which a debugger or a full pipe would use up.
        _options.StopStepTimeout = TimeSpan.FromHours(1);
        Exchange.ResetStatistics();
        _connector = new Connector(Exchange.CreateVenue(), _options);
        _events = _connector.Subscribe();
    }

    public ConnectorEvent? TakeEvent() => _events is not null && _events.TryRead(out var next) ? next : null;

    /// <summary>Begins a stop that waits for nothing, if there is a connector.</summary>
    public Task Abandon() => _connector?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    public void Dispose()
    {
        _events?.Dispose();
        Exchange.Dispose();
    }
}
