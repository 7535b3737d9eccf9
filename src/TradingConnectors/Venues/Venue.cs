namespace TradingConnectors.Venues;

/// <summary>
/// One account on one exchange. A venue only translates: retries, timeouts, tracking and events belong to the
/// <see cref="Connector"/>, which owns the venue and may call it from several threads at once.
/// A method that cannot reach the exchange throws, and the connector draws no conclusion from that.
/// </summary>
public abstract class Venue : IAsyncDisposable
{
    private int _isOwned;

    /// <summary>A short lower-case name, such as <c>hyperliquid</c>.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// Names the account and its network, without I/O and the same in every run, so that a journal is never used for another.
    /// Null means that the venue supports no journal; one that does also overrides <see cref="SettleRestoredAsync"/>.
    /// </summary>
    protected internal virtual string? AccountId => null;

    /// <summary>
    /// Identifies one instance of an exchange that loses its state with its process, such as a local one. If a journal was written
    /// with another instance, its orders are reported as ended, and the account is read afresh.
    /// </summary>
    protected internal virtual string? HistoryId => null;

    /// <summary>The clock that the venue and its connector run on. Reading it must not fire timers.</summary>
    protected internal virtual TimeProvider TimeProvider => TimeProvider.System;

    /// <summary>The best estimate of the present time on the exchange's clock, without I/O. The age of a book, price or balance is measured against it.</summary>
    protected internal virtual DateTimeOffset ExchangeTime => TimeProvider.GetUtcNow();

    /// <summary>
    /// How old a book or price may be before the connector withdraws it; null for no bound. A venue that states one reports each
    /// watched value more often than that. To confirm an unchanged book, report the same two arrays with a later time.
    /// </summary>
    protected internal virtual TimeSpan? MaxMarketDataAge => null;

    /// <summary>Why the stream last failed to connect or was lost, if it has been. The error of a failed start quotes it.</summary>
    protected internal virtual string? LastStreamError => null;

    /// <summary>What the credentials allow. Without a key the connector sends nothing. Without an account, the venue answers every query about it as empty.</summary>
    protected internal virtual AccountAccess Access => AccountAccess.Trading;

    /// <summary>The intervals that the exchange has candles of, each counted from 1970-01-01 UTC. The connector builds longer ones from these.</summary>
    protected internal virtual IReadOnlyList<TimeSpan> CandleIntervals => [];

    /// <summary>The most orders, or cancels, in one request. The connector splits a longer batch.</summary>
    protected internal virtual int MaxBatchSize => 1;

    /// <summary>Whether the exchange serves a request sooner if it holds only post-only orders. The connector then keeps those apart, without reordering.</summary>
    protected internal virtual bool PrioritizesPostOnlyBatches => false;

    /// <summary>Whether the exchange ends an order when its lifetime has passed. If not, the connector cancels it then.</summary>
    protected internal virtual bool ExpiresOrders => false;

    /// <summary>Whether the exchange can replace a resting order in one step, through <see cref="PrepareReplacementsAsync"/>.</summary>
    protected internal virtual bool ReplacesOrders => false;

    /// <summary>
    /// Whether the exchange can hold exits until their entry fills. Such a group reaches <see cref="PrepareAsync"/> as a batch
    /// of its own: the entry, and then orders with an <see cref="InFlightOrder.EntryId"/>.
    /// </summary>
    protected internal virtual bool AttachesExits => false;

    /// <summary>Whether <see cref="Balance.Available"/> leaves out what the orders on the book need.</summary>
    protected internal virtual bool ReservesForOpenOrders => false;

    /// <summary>Whether the exchange moves only when a test steps it, so that disposal does not wait for it and no TWAP counts as late.</summary>
    protected internal virtual bool IsSteppedByCaller => false;

    /// <summary>Closes the venue's connections. It reports nothing afterwards.</summary>
    public async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        GC.SuppressFinalize(this);
    }

    internal bool TryTakeOwnership() => Interlocked.Exchange(ref _isOwned, 1) == 0;

    /// <summary>
    /// Opens the account's streams, and completes once the exchange has acknowledged them. This is the first call.
    /// From then on the venue keeps the streams alive, and tells the feed when they are lost and restored. If it fails it
    /// closes what it opened, and is called again, unless it threw a <see cref="VenueSetupException"/> or a
    /// <see cref="NotSupportedException"/>. It may also be called again after it has succeeded too late, and must then keep
    /// one connection only.
    /// </summary>
    protected internal abstract Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken);

    /// <summary>
    /// Says, without I/O and just before the venue is closed, that the connector had started and that the exchange has taken every
    /// cancel that was wanted. A dead-man switch is disarmed only after this, since it may otherwise be all that covers live orders.
    /// </summary>
    protected internal virtual void NoteCleanStop()
    {
    }

    /// <summary>Releases what the venue holds. It may be called more than once, and without <see cref="ConnectAsync"/>.</summary>
    protected abstract ValueTask CloseAsync();

    /// <summary>The markets that can be traded now, read afresh. A spot pair is written like <c>PURR/USDC</c>, and no other may have a slash.</summary>
    protected internal abstract Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken);

    /// <summary>Says in a sentence, without I/O, why a pair is not among the trading rules, such as that it was delisted. Null if the venue cannot tell.</summary>
    protected internal virtual string? ExplainMissingPair(string tradingPair) => null;

    /// <summary>Starts reporting a pair's book to the feed: at once, on every change, and after every reconnect. Asking twice is harmless.</summary>
    protected internal abstract Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken);

    /// <summary>Starts reporting a pair's mark price and funding rate to the feed, as for a book.</summary>
    protected internal virtual Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue reports no prices.");

    /// <summary>Starts reporting a pair's public trades from now on to the feed, each once. Asking twice is harmless.</summary>
    protected internal virtual Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue reports no trades.");

    /// <summary>
    /// Starts reporting every change of a pair's candles of one of the <see cref="CandleIntervals"/> to the feed, oldest first. A candle
    /// counts as closed once a later one follows it. Asking twice is harmless. A venue may leave this out: the connector then polls.
    /// </summary>
    protected internal virtual Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Reads the candles of one of the <see cref="CandleIntervals"/> that open at or after one time and before another, at most 500 intervals later.</summary>
    protected internal virtual Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue has no candles.");

    /// <summary>Reads the rates that a perpetual paid at or after one time and before another, at most 400 hours later, oldest first.</summary>
    protected internal virtual Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue has no funding history.");

    /// <summary>Reads the prices of every market that can be traded, in as few requests as the exchange allows.</summary>
    protected internal virtual Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue cannot read all prices at once.");

    /// <summary>Reads a pair's book once.</summary>
    protected internal abstract Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken);

    /// <summary>
    /// Reads a pair's mark price once, from any source that still answers; null if the venue has none. A reduce-only market
    /// order is priced from it when there is no fresh book.
    /// </summary>
    protected internal virtual Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) => Task.FromResult<MarketPrices?>(null);

    /// <summary>
    /// Says, without I/O, why the exchange could never take this order; null if it could. Pair, price and amount follow the
    /// trading rule. Unless overridden, it refuses triggers and schedules, which a venue that ignored them would run at once.
    /// A feature that a later version adds to requests is refused before this, unless the venue declares it.
    /// </summary>
    protected internal virtual Refusal? Check(OrderRequest request) =>
        request is { StartsAtOnce: false } ? new Refusal(EndReason.Unsupported, $"The venue {Name} takes no stop-loss, take-profit or TWAP orders.") : null;

    /// <summary>
    /// Gives the orders their ids on the wire, a nonce and a deadline, and signs them. No order may leave here,
    /// because an exception fails them all. Every order has a price, market orders too, except a market TWAP. A TWAP comes alone.
    /// </summary>
    protected internal abstract ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken);

    /// <summary>
    /// As <see cref="PrepareAsync"/>, for orders that take the place of resting ones. Each gets a wire id of its own and is
    /// reported like any order. The exchange must place it only if it has cancelled the one that it replaces.
    /// </summary>
    protected internal virtual ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue cannot replace orders.");

    /// <summary>
    /// Rebuilds the ticket of an order from an earlier run, live or recently ended. It is called before
    /// <see cref="ConnectAsync"/>, and does no I/O.
    /// </summary>
    /// <param name="order">The order, with a plain ticket that has its ids.</param>
    /// <param name="saved">What <see cref="OrderTicket.Save"/> gave.</param>
    protected internal virtual OrderTicket RestoreTicket(SentOrder order, string? saved) => order?.Ticket ?? throw new ArgumentNullException(nameof(order));

    /// <summary>
    /// As <see cref="Submission.SettleAsync"/>, for the orders of one request from an earlier run. The request may never have
    /// left, or a copy may still be on its way. It is never sent again.
    /// </summary>
    protected internal virtual Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue cannot resolve the orders of an earlier run.");

    /// <summary>
    /// Asks the exchange to cancel, and answers for each order in turn. The connector repeats a cancel until its order
    /// ends, and may send one before the order is acknowledged.
    /// </summary>
    protected internal abstract Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken);

    /// <summary>Looks one order up, live or ended. Null means that the exchange showed nothing, which proves nothing.</summary>
    protected internal abstract Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken);

    /// <summary>Every live order of the account, wherever it was placed.</summary>
    protected internal abstract Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken);

    /// <summary>Every fill of the account at or after a time on the exchange's clock, oldest first.</summary>
    protected internal abstract Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken);

    /// <summary>Every funding payment of the account at or after a time on the exchange's clock.</summary>
    protected internal virtual Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<FundingReport>>([]);

    /// <summary>What a listed market asks of this account now, for the budget query.</summary>
    protected internal virtual Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue states no margins.");

    /// <summary>The account's equity and margin, and the value of each position.</summary>
    protected internal virtual Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue states no equity or margin.");

    /// <summary>The rates that this account pays in a listed market.</summary>
    protected internal virtual Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) =>
        throw new NotSupportedException("the venue states no fee rates.");

    /// <summary>The account's balances and positions.</summary>
    protected internal abstract Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken);
}
