namespace TradingConnectors;

/// <summary>
/// Trades one account on one exchange, and accounts for every order. All members are thread-safe.
/// A bad order gets an id and an <see cref="OrderFailed"/> event; exceptions are for misuse, such as a null argument.
/// </summary>
public sealed class Connector : IAsyncDisposable
{
    private readonly Composition _parts;
    private readonly StateGate _gate;
    private readonly Venue _venue;

    /// <summary>Makes a connector with the default options. It owns the venue, and disposes it when it stops.</summary>
    public Connector(Venue venue)
        : this(venue, new ConnectorOptions())
    {
    }

    /// <summary>Makes a connector. It owns the venue, and disposes it when it stops. A journal is opened and read here.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the venue belongs to another connector.</exception>
    /// <exception cref="JournalException">The journal is in use, damaged, of a newer version, or another account's. Try again with a new venue.</exception>
    public Connector(Venue venue, ConnectorOptions options)
    {
        ArgumentNullException.ThrowIfNull(venue);
        ArgumentNullException.ThrowIfNull(options);
        options = options.ValidatedCopy();
        if (!venue.TryTakeOwnership())
        {
            throw new ArgumentException("The venue belongs to another connector; make a new one for each.", nameof(venue));
        }

        _venue = venue;
        _parts = new Composition(venue, options);
        _gate = _parts.Gate;
        Risk = new RiskControls(_gate, _parts.Cancels, _parts.Budgets, _parts.Markets);
    }

    /// <summary>The name that events carry.</summary>
    public string Name => _parts.Name;

    /// <summary>The <see cref="ConnectorEvent.StreamId"/> that events carry. With a journal it is the same in every run.</summary>
    public string StreamId => _parts.StreamId;

    /// <summary>The clock that the connector and its venue run on. A strategy that takes its time and timers from here also runs on a test's clock.</summary>
    public TimeProvider Clock => _venue.TimeProvider;

    /// <summary>The <see cref="ConnectorEvent.Sequence"/> of the latest event that was raised, which subscribers may not have received yet.</summary>
    public long LastSequence => _gate.Read(state => state.Events.LastRaised);

    /// <summary>Whether new orders go out: the connector has started, its streams are up, and it has caught up with the exchange.</summary>
    public bool IsReady => _gate.Read(state => state.Readiness.IsReady);

    /// <summary>Readiness, the streams' state and counts of orders. It does no I/O, and costs the same however many orders there are.</summary>
    public ConnectorHealth Health => _gate.Read(state => state.Health);

    /// <summary>The kill switch and the budget query. The limits are in <see cref="ConnectorOptions.Risk"/>.</summary>
    public RiskControls Risk { get; }

    /// <summary>The profit so far, without I/O. An open position has an unrealized profit only while its prices are watched: see <see cref="GetProfitAsync"/>.</summary>
    public ProfitReport Profit => _gate.Read(state => state.ProfitReport);

    /// <summary>Where a strategy keeps its own state in the journal.</summary>
    public StateStore SavedState => _parts.SavedState;

    /// <summary>Candles, funding history and the prices of all markets.</summary>
    public ConnectorMarketData MarketData => _parts.MarketData;

    /// <summary>The account's equity and margin, buying power, fee rates and past fills.</summary>
    public ConnectorAccount Account => _parts.Account;

    /// <summary>What the venue can do.</summary>
    public VenueCapabilities Capabilities => _parts.Capabilities;

    /// <summary>Every order that has not ended, oldest first, external ones included.</summary>
    public IReadOnlyList<InFlightOrder> OpenOrders => _gate.Read(state => state.Tracker.Orders.Live().ConvertAll(order => order.Snapshot()));

    /// <summary>The balances as the exchange last reported them. They follow a fill within about 5 seconds, and each says when it was true.</summary>
    public IReadOnlyList<Balance> Balances => _gate.Read(state => state.Account.Balances);

    /// <summary>The positions that are not flat. They include every fill that has been raised as an event.</summary>
    public IReadOnlyList<Position> Positions => _gate.Read(state => state.Account.Positions.Open);

    /// <summary>The rules of every market that can be traded. Empty until the connector has started.</summary>
    public IReadOnlyList<TradingRule> TradingRules => _parts.Markets.Catalog.All;

    /// <inheritdoc cref="StartAsync(CancellationToken)"/>
    public Task StartAsync() => StartAsync(CancellationToken.None);

    /// <summary>
    /// Connects, and reads the rules, the watched books and the account. Fills from before the first start raise no event.
    /// A book that arrives stale does not fail the start, and reads as null until it is fresh.
    /// With a journal it also resolves the restored orders and raises what was missed. An order that is still unconfirmed after
    /// a minute holds back only its own pair. If the account cannot be read for two minutes, this returns with <see cref="IsReady"/> false.
    /// </summary>
    /// <exception cref="ConnectorException">The exchange could not be reached, or a pair in the options is unknown. The connector is then stopped.</exception>
    /// <exception cref="VenueSetupException">The venue's options or account are wrong. The connector is then stopped.</exception>
    /// <exception cref="InvalidOperationException">The connector was started or stopped before.</exception>
    public Task StartAsync(CancellationToken cancellationToken) => _parts.Startup.RunAsync(cancellationToken);

    /// <inheritdoc cref="StopAsync(CancellationToken)"/>
    public Task<IReadOnlyList<InFlightOrder>> StopAsync() => StopAsync(CancellationToken.None);

    /// <summary>
    /// Fails unsent orders, cancels this connector's orders if <see cref="ConnectorOptions.CancelOnStop"/> is set, waits for at most
    /// <see cref="ConnectorOptions.StopTimeout"/>, and ends the subscriptions. Nothing is sent afterwards. An unsent close, and an unsent
    /// exit that is to be kept, still go out. The token ends only the wait: even if it has fired already, the cancels get one attempt of up to 5 seconds.
    /// </summary>
    /// <returns>The orders placed or cancelled through this connector that are still live or unconfirmed.</returns>
    public Task<IReadOnlyList<InFlightOrder>> StopAsync(CancellationToken cancellationToken) => _parts.Shutdown.RunAsync(isDisposing: false, cancellationToken);

    /// <summary>Stops the connector, as <see cref="StopAsync()"/> does.</summary>
    public ValueTask DisposeAsync() => new(_parts.Shutdown.RunAsync(isDisposing: true, CancellationToken.None));

    /// <summary>Opens a stream of all events from now on. Subscribe before starting to miss none.</summary>
    public EventSubscription Subscribe() => _parts.Events.Subscribe();

    /// <summary>Opens a stream of all events after a sequence number, also those of earlier runs. Zero gives the journal from its start.</summary>
    /// <exception cref="JournalException">The journal has not reached that number, or no longer holds the events after it.</exception>
    /// <exception cref="InvalidOperationException">The connector has no journal.</exception>
    public EventSubscription Subscribe(long afterSequence)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(afterSequence);
        return _parts.Events.Subscribe(afterSequence);
    }

    /// <summary>Delivers all events from now on to callbacks. Dispose the result to remove the listener.</summary>
    public IDisposable AddListener(ConnectorListener listener)
    {
        ArgumentNullException.ThrowIfNull(listener);
        var pump = new ListenerPump(listener, Subscribe(), _parts.Logger);
        _parts.Listeners.Begin();
        _ = _parts.Work.Call(() => pump.RunAsync(_parts.Listeners.End));
        return pump;
    }

    /// <summary>Places a limit buy that lives until it is cancelled. It returns at once, with the order already tracked.</summary>
    public ClientOrderId Buy(string tradingPair, decimal amount, decimal price) => Place(tradingPair, Side.Buy, amount, price);

    /// <summary>Places a market buy, bounded by <see cref="ConnectorOptions.MaxSlippage"/>.</summary>
    public ClientOrderId Buy(string tradingPair, decimal amount) => Place(tradingPair, Side.Buy, amount, null);

    /// <summary>Places a limit sell that lives until it is cancelled. It returns at once, with the order already tracked.</summary>
    public ClientOrderId Sell(string tradingPair, decimal amount, decimal price) => Place(tradingPair, Side.Sell, amount, price);

    /// <summary>Places a market sell, bounded by <see cref="ConnectorOptions.MaxSlippage"/>.</summary>
    public ClientOrderId Sell(string tradingPair, decimal amount) => Place(tradingPair, Side.Sell, amount, null);

    /// <summary>Places any order. It returns at once, without I/O, with the order already tracked.</summary>
    /// <exception cref="ArgumentException">The request's own client order id is in use, or its tag is too long.</exception>
    public ClientOrderId Place(OrderRequest request) => Admit([_parts.Markets.Check(request)])[0];

    /// <summary>Places orders as one batch, and returns their ids in the same order. Each succeeds or fails on its own.</summary>
    /// <exception cref="ArgumentException">A request's own client order id is in use, or its tag is too long. No order is placed then.</exception>
    public IReadOnlyList<ClientOrderId> Place(IReadOnlyList<OrderRequest> requests)
    {
        ArgumentNullException.ThrowIfNull(requests);
        return Admit(_parts.Markets.Check(requests));
    }

    /// <summary>
    /// Places an entry with a stop-loss, a take-profit or both, which the exchange arms when the entry has filled. Each is
    /// tracked as an order of its own. If one cannot be sent, or the venue has no such orders, all fail.
    /// </summary>
    /// <returns>The entry's id, and then those of the exits.</returns>
    /// <exception cref="ArgumentException">A request's own client order id is in use, or its tag is too long. No order is placed then.</exception>
    public IReadOnlyList<ClientOrderId> PlaceWithExits(OrderRequest entry, IReadOnlyList<OrderRequest> exits)
    {
        ArgumentNullException.ThrowIfNull(exits);
        var (group, activity) = (_parts.Markets.Check([entry, .. exits]), _parts.Telemetry.Parent);
        var refusal = AttachedExits.Check(Array.ConvertAll(group, each => each.Terms), _venue.Name, _venue.AttachesExits);
        return _gate.Update(state => state.Admission.PlaceWithExits(group, refusal, activity));
    }

    /// <inheritdoc cref="ClosePositionAsync(string, ClosePositionOptions, CancellationToken)"/>
    public Task<ClosePositionResult> ClosePositionAsync(string tradingPair) => ClosePositionAsync(tradingPair, new ClosePositionOptions(), CancellationToken.None);

    /// <summary>
    /// Closes a perpetual position with reduce-only market orders, one at a time, and waits until it is flat or says what is left and why.
    /// Resting orders stay, so cancel first those that could open it again. The token ends the wait and the repeats, but not the first order.
    /// </summary>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<ClosePositionResult> ClosePositionAsync(string tradingPair, ClosePositionOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(options);
        RequireStartedFor(tradingPair);
        return _parts.Closer.CloseAsync(tradingPair, options, cancellationToken);
    }

    /// <summary>
    /// Asks for an order to be cancelled, and returns at once. An unsent order fails; for a sent one the cancel is kept
    /// and repeated until the order ends.
    /// </summary>
    /// <returns>Whether the order was known and had not ended.</returns>
    public bool Cancel(ClientOrderId id) =>
        _parts.ReadOnly is { } readOnly ? readOnly.Cancel(id).Outcome == CancelOutcome.Refused : _gate.Update(state => state.Cancels.Request(id).WasOpen);

    /// <summary>Cancels an order, and waits for at most 30 seconds until the exchange has answered.</summary>
    public Task<CancelResult> CancelAsync(ClientOrderId id) => CancelAsync(id, new CancelOptions(), CancellationToken.None);

    /// <summary>Cancels an order, and waits as the options say. The token ends only the wait.</summary>
    public Task<CancelResult> CancelAsync(ClientOrderId id, CancelOptions options, CancellationToken cancellationToken)
    {
        var results = CancelAsync([id], options, cancellationToken);
        return _parts.Work.Call(async () => (await results)[0]);
    }

    /// <summary>Cancels orders as one batch, and gives a result for each, in the same order. The token ends only the wait.</summary>
    public Task<IReadOnlyList<CancelResult>> CancelAsync(IReadOnlyList<ClientOrderId> ids, CancelOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(ids);
        ArgumentNullException.ThrowIfNull(options);
        List<ClientOrderId> asked = [.. ids];
        return _parts.Cancels.WaitAsync(_gate.Update(state => asked.ConvertAll(id => (id, state.Cancels.Request(id).Order))), options, cancellationToken);
    }

    /// <summary>Cancels every order that this connector placed, and waits for at most 30 seconds until the exchange has answered.</summary>
    public Task<IReadOnlyList<CancelResult>> CancelAllAsync() => CancelAllAsync(new CancelAllOptions(), CancellationToken.None);

    /// <summary>Cancels the orders that the options select, and gives a result for each. The token ends only the wait.</summary>
    public Task<IReadOnlyList<CancelResult>> CancelAllAsync(CancelAllOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(options);
        var pair = options.TradingPair is null ? null : _parts.Markets.Normalize(options.TradingPair);
        return _parts.Cancels.WaitAsync(_gate.Update(state => state.Cancels.RequestAll(pair, options.IncludeExternal)), options.Wait, cancellationToken);
    }

    /// <summary>
    /// Asks to give a resting order a new total amount and price, and returns at once. <see cref="OrderModified"/> or
    /// <see cref="OrderModifyRefused"/> follows. Where the venue cannot do it in one step it is refused, and never imitated
    /// by a cancel and a new order, which could both fill.
    /// </summary>
    /// <returns>Whether the order was known and had not ended.</returns>
    public bool Modify(ClientOrderId id, decimal amount, decimal price) => Modify([new OrderChange { ClientOrderId = id, Amount = amount, Price = price }])[0];

    /// <summary>Modifies orders as one batch. Each succeeds or is refused on its own.</summary>
    /// <returns>For each change, whether its order was known and had not ended.</returns>
    public IReadOnlyList<bool> Modify(IReadOnlyList<OrderChange> changes)
    {
        ArgumentNullException.ThrowIfNull(changes);
        OrderChange[] asked = [.. changes.Select(change => change ?? throw new ArgumentNullException(nameof(changes)))];
        return _parts.ReadOnly is { } readOnly ? Array.ConvertAll(asked, readOnly.Modify) : _gate.Update(state => state.Modifications.Modify(asked));
    }

    /// <summary>
    /// For an operator who has checked the exchange: gives up on an order that is unconfirmed or lacks fills. It ends as cancelled with
    /// <see cref="EndReason.Abandoned"/>, and nothing is sent. A fill that shows later is still reported, and if the exchange
    /// goes on listing the order as open, it is adopted as an external one.
    /// </summary>
    /// <returns>Whether the order was stuck in that way. Any other order is left as it is.</returns>
    public bool Abandon(ClientOrderId id) => _gate.Update(state => state.Tracker.TryAbandon(id));

    /// <inheritdoc cref="WaitForEndAsync(ClientOrderId, CancellationToken)"/>
    public Task<InFlightOrder> WaitForEndAsync(ClientOrderId id) => WaitForEndAsync(id, CancellationToken.None);

    /// <summary>Waits until an order is filled, cancelled or failed.</summary>
    /// <exception cref="ArgumentException">The connector knows no such order.</exception>
    /// <exception cref="ConnectorException">The connector stopped first.</exception>
    public Task<InFlightOrder> WaitForEndAsync(ClientOrderId id, CancellationToken cancellationToken)
    {
        var order = _gate.Read(state => state.Tracker.Orders.Find(id)) ?? throw new ArgumentException($"The connector knows no order '{id}'.", nameof(id));
        return _parts.Work.Call(async () =>
        {
            if (await _parts.Waits.UntilAllAsync([order], each => each.ClosedAs is not null, cancellationToken))
            {
                return _gate.Read(_ => order.Snapshot());
            }

            cancellationToken.ThrowIfCancellationRequested();
            throw new ConnectorException($"The connector stopped before order '{id}' had ended.", null);
        });
    }

    /// <summary>The orders, positions and balances as of one event, so that a subscriber can go on from there.</summary>
    public ConnectorSnapshot GetSnapshot() => _gate.Read(state => new ConnectorSnapshot
    {
        Sequence = state.Events.LastRaised,
        OpenOrders = state.Tracker.Orders.Live().ConvertAll(order => order.Snapshot()),
        Positions = state.Profit.Positions,
        Balances = state.Account.Balances,
    });

    /// <summary>A live or recently finished order; null if there is none.</summary>
    public InFlightOrder? GetOrder(ClientOrderId id) => _gate.Read(state => state.Tracker.Orders.Find(id)?.Snapshot());

    /// <inheritdoc cref="GetOrder(ClientOrderId)"/>
    public InFlightOrder? GetOrder(ExchangeOrderId id) => _gate.Read(state => state.Tracker.Orders.Find(id)?.Snapshot());

    /// <summary>Starts watching the prices of every open position, and gives the <see cref="Profit"/>. A price that does not arrive leaves its unrealized profit null.</summary>
    public Task<ProfitReport> GetProfitAsync(CancellationToken cancellationToken) => _parts.Profit.ReportAsync(cancellationToken);

    /// <summary>The balance of an asset; zero if the account holds none.</summary>
    public Balance GetBalance(string asset)
    {
        ArgumentNullException.ThrowIfNull(asset);
        return _gate.Read(state => state.Account.BalanceOf(asset));
    }

    /// <summary>The position in a market; its amount is zero if the account is flat, or the venue has no such market, which is logged once.</summary>
    public Position GetPosition(string tradingPair)
    {
        var pair = _parts.Markets.Normalize(tradingPair);
        return _gate.Read(state => state.Account.Positions.Of(pair));
    }

    /// <summary>The rule of a market; null if the venue does not list it.</summary>
    public TradingRule? GetTradingRule(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        return _parts.Markets.Catalog.Find(tradingPair);
    }

    /// <summary>The latest book of a watched pair; null if the pair is not watched, or while its stream is down or stale.</summary>
    public OrderBook? GetOrderBook(string tradingPair)
    {
        var pair = _parts.Markets.Normalize(tradingPair);
        return _gate.Read(state => state.Books.Find(pair));
    }

    /// <inheritdoc cref="WatchOrderBookAsync(string, CancellationToken)"/>
    public Task<OrderBook> WatchOrderBookAsync(string tradingPair) => WatchOrderBookAsync(tradingPair, CancellationToken.None);

    /// <summary>Starts watching a pair's book, if it is not watched already, and returns it.</summary>
    /// <exception cref="ConnectorException">The pair is unknown, or its book did not arrive.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<OrderBook> WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken)
    {
        RequireStartedFor(tradingPair);
        return _parts.Work.Call(async () => (await _parts.Watcher.WatchBookAsync(tradingPair, mayBeStale: false, cancellationToken))!);
    }

    /// <summary>
    /// Waits for a newer book than the one seen, and returns at once if there is one. Books in between are skipped,
    /// so a slow reader always gets the latest.
    /// </summary>
    /// <exception cref="ConnectorException">The connector stopped first.</exception>
    public Task<OrderBook> WaitForOrderBookChangeAsync(OrderBook seen, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(seen);
        return _parts.Work.Call(() => _parts.Watcher.WaitForChangeAsync(seen, cancellationToken));
    }

    /// <summary>The latest prices of a pair whose prices are watched; null if they are not, or while their stream is down or stale.</summary>
    public MarketPrices? GetPrices(string tradingPair)
    {
        var pair = _parts.Markets.Normalize(tradingPair);
        return _gate.Read(state => state.Prices.Find(pair));
    }

    /// <summary>Starts watching a pair's mark price and funding rate, if they are not watched already, and returns them.</summary>
    /// <exception cref="ConnectorException">The pair is unknown, or its prices did not arrive.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<MarketPrices> WatchPricesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        RequireStartedFor(tradingPair);
        return _parts.Work.Call(async () => (await _parts.Watcher.WatchPricesAsync(tradingPair, mayBeStale: false, cancellationToken))!);
    }

    /// <summary>A pair's public trades, from when reading begins until the connector stops. Those made while the stream is down may be missing.</summary>
    /// <exception cref="ConnectorException">While reading: the pair is unknown, or the reader fell too far behind.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public IAsyncEnumerable<MarketTrade> WatchTradesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        RequireStartedFor(tradingPair);
        return _parts.Watcher.WatchTradesAsync(tradingPair, cancellationToken);
    }

    private ClientOrderId[] Admit(CheckedRequest[] requests) =>
        _gate.Update((requests, _parts.Telemetry.Parent), static (state, call) => state.Admission.Place(call.requests, call.Parent));

    private void RequireStartedFor(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        _gate.Update(state => state.Readiness.RequireStarted());
    }

    private ClientOrderId Place(string tradingPair, Side side, decimal amount, decimal? price) => Place(new OrderRequest
    {
        TradingPair = tradingPair ?? throw new ArgumentNullException(nameof(tradingPair)),
        Side = side,
        Amount = amount,
        Price = price,
        Type = price is null ? OrderType.Market : OrderType.Limit,
    });
}
