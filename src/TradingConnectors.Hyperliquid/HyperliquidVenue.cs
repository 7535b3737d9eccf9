using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>One account's perpetuals and spot on Hyperliquid, or its market data alone. Give it to a connector, which then owns it. It adds no builder fee and no referral.</summary>
public sealed class HyperliquidVenue : Venue
{
    private readonly VenueSettings _settings;
    private readonly List<SentOrder> _restored = [];
    private volatile Session? _session;
    private volatile string? _earlierStreamError;

    /// <summary>Checks the options. Nothing is contacted until the connector starts.</summary>
    /// <exception cref="ArgumentException">An option is missing or wrong. The message names it and does not quote it.</exception>
    public HyperliquidVenue(HyperliquidOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _settings = new VenueSettings(options);
    }

    /// <inheritdoc/>
    public override string Name => "hyperliquid";

    /// <summary>The account or vault that is traded, whichever key signs for it.</summary>
    protected override string AccountId => $"{(Access == AccountAccess.MarketDataOnly ? "market data" : _settings.User.ToLowerInvariant())} ({_settings.Network})";

    /// <inheritdoc/>
    protected override AccountAccess Access => _settings.Access;

    /// <inheritdoc/>
    protected override IReadOnlyList<TimeSpan> CandleIntervals => CandleSource.Intervals;

    /// <inheritdoc/>
    protected override TimeProvider TimeProvider => _settings.TimeProvider;

    /// <inheritdoc/>
    protected override DateTimeOffset ExchangeTime => _session?.ExchangeTime ?? base.ExchangeTime;

    /// <summary>Eight seconds: the slowest of the exchange's feeds sends every five.</summary>
    protected override TimeSpan? MaxMarketDataAge => MarketFeeds.MaxAge;

    /// <inheritdoc/>
    protected override string? LastStreamError => _session?.LastStreamError ?? _earlierStreamError;

    /// <summary>The longest batch that still has the lowest weight in the exchange's limit for an IP address.</summary>
    protected override int MaxBatchSize => 39;

    /// <summary>The exchange runs a batch that has only post-only orders ahead of others.</summary>
    protected override bool PrioritizesPostOnlyBatches => true;

    /// <inheritdoc/>
    protected override bool ReplacesOrders => true;

    /// <inheritdoc/>
    protected override bool AttachesExits => true;

    /// <inheritdoc/>
    protected override bool ReservesForOpenOrders => true;

    internal Session Connected => _session ?? throw new InvalidOperationException("The venue has not been connected.");

    private AccountSession Account => Connected.Account ?? throw new InvalidOperationException("HyperliquidOptions.Access is MarketDataOnly, so the venue has no account.");

    /// <summary>Sets a perpetual's leverage and margin mode. It reads the current settings first, and sends nothing if they already match.</summary>
    /// <exception cref="HyperliquidActionException">The exchange refused the change, or it could not be confirmed.</exception>
    /// <exception cref="ArgumentException">The pair is no known perpetual, or the leverage is below 1.</exception>
    /// <exception cref="InvalidOperationException">The connector is not running, or <see cref="HyperliquidOptions.Access"/> does not allow trading.</exception>
    public Task SetLeverageAsync(string tradingPair, int leverage, MarginMode mode, CancellationToken cancellationToken) =>
        MarginControls().SetLeverageAsync(tradingPair, leverage, mode, cancellationToken);

    /// <summary>
    /// Adds collateral to an isolated position, or takes it out if the amount is negative. However often the request is
    /// retried, it runs at most once. If the token fires, it may have run.
    /// </summary>
    /// <exception cref="HyperliquidActionException">The exchange refused the change, or it could not be confirmed.</exception>
    /// <exception cref="ArgumentException">The pair is no known perpetual, or the amount has over 6 decimals.</exception>
    /// <exception cref="InvalidOperationException">The connector is not running, or <see cref="HyperliquidOptions.Access"/> does not allow trading.</exception>
    public Task ChangeIsolatedMarginAsync(string tradingPair, decimal amount, CancellationToken cancellationToken) =>
        MarginControls().ChangeIsolatedMarginAsync(tradingPair, amount, cancellationToken);

    /// <summary>
    /// Reads the equity, margin and positions of the balance that backs a builder's dex. The connector's own summary has the
    /// figures of the balance <c>USDC</c>, which backs the first dex and, in a unified account, every dex that settles in USDC.
    /// </summary>
    /// <exception cref="ConnectorException">They could not be read.</exception>
    /// <exception cref="ArgumentException">The venue does not follow that dex. <see cref="HyperliquidOptions.BuilderDexes"/> makes sure that it does.</exception>
    /// <exception cref="InvalidOperationException">The connector is not running, or the venue has no account.</exception>
    public Task<AccountSummary> GetDexSummaryAsync(string dex, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(dex);
        return RunningAccount().Summaries.ReadDexAsync(dex, cancellationToken);
    }

    /// <inheritdoc/>
    protected override async Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(feed);

        // An attempt that succeeded just as its time ran out has a stream that would go on reporting.
        await CloseAsync().ConfigureAwait(false);
        _earlierStreamError = LastStreamError;
        var session = _session = new Session(_settings, feed);
        foreach (var order in _restored)
        {
            session.Account?.Restored.Remember(order);
        }

        try
        {
            await session.ConnectAsync(cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await session.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <inheritdoc/>
    protected override void NoteCleanStop() => _session?.NoteCleanStop();

    /// <inheritdoc/>
    protected override ValueTask CloseAsync() => _session?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <inheritdoc/>
    protected override Refusal? Check(OrderRequest request) => OrderChecks.Check(request);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        Connected.LoadAsync(cancellationToken);

    /// <inheritdoc/>
    protected override string? ExplainMissingPair(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        if (_session is not { IsRunning: true } session)
        {
            return null;
        }

        // The connector reads the rules next, and an exit waits for that.
        session.Markets.NoteWanted(tradingPair);
        return new MissingPairs(session.Markets).Explain(tradingPair);
    }

    /// <inheritdoc/>
    protected override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.MarketData.WatchBookAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.MarketData.WatchPricesAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.MarketData.WatchTradesAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken)
    {
        Connected.Candles.Watch(CandlesOf(tradingPair, interval));
        return Task.CompletedTask;
    }

    /// <inheritdoc/>
    protected override Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Connected.History.GetCandlesAsync(CandlesOf(tradingPair, interval), since, until, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Connected.Markets.Get(tradingPair) is { Rule.IsSpot: false } market ? Connected.History.GetFundingRatesAsync(market, since, until, cancellationToken) : None<HistoricalFundingRate>();

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) =>
        Connected.Prices.ReadAllAsync(cancellationToken);

    /// <inheritdoc/>
    protected override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.MarketData.GetBookAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Account?.Marks.ReadAsync(tradingPair, cancellationToken) ?? Task.FromResult<MarketPrices?>(null);

    /// <inheritdoc/>
    protected override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        Account.Orders.PrepareAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) =>
        Account.Orders.PrepareAsync(replacements, cancellationToken);

    /// <inheritdoc/>
    protected override OrderTicket RestoreTicket(SentOrder order, string? saved)
    {
        var plain = base.RestoreTicket(order, saved);
        _restored.Add(order);
        return saved is null ? plain : SignedTicket.Restore(plain.WireId, saved);
    }

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Account.Restored.ResolveAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Account.Cancels.CancelAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        Connected.Account?.Reader.FindAsync(order, cancellationToken) ?? Task.FromResult<OrderReport?>(null);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        Connected.Account?.Reader.GetOpenOrdersAsync(cancellationToken) ?? None<OrderReport>();

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Connected.Account?.Reader.GetFillsAsync(since.ToUnixTimeMilliseconds(), cancellationToken) ?? None<FillReport>();

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Connected.Account?.Reader.GetFundingAsync(since.ToUnixTimeMilliseconds(), cancellationToken) ?? None<FundingReport>();

    /// <inheritdoc/>
    protected override Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Account?.Collateral.ReadAsync(tradingPair, cancellationToken) ?? Task.FromResult(CollateralQueries.WithoutAccount);

    /// <inheritdoc/>
    protected override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
        Connected.GetAccountAsync(cancellationToken);

    /// <inheritdoc/>
    protected override Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) =>
        Connected.Account?.Summaries.ReadAsync(cancellationToken) ?? Task.FromResult(SummaryTranslator.Empty(ExchangeTime));

    /// <inheritdoc/>
    protected override Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Fees.ReadAsync(Connected.Markets.Get(tradingPair), cancellationToken);

    private static Task<IReadOnlyList<T>> None<T>() => Task.FromResult<IReadOnlyList<T>>([]);

    private CandleSource CandlesOf(string tradingPair, TimeSpan interval) => new(Connected.Markets.Get(tradingPair), interval);

    private AccountSession RunningAccount() =>
        _session is { IsRunning: true } ? Account : throw new InvalidOperationException("The venue's connector has not started, or has stopped.");

    private MarginControls MarginControls()
    {
        _settings.RequireKey();
        return RunningAccount().Margin;
    }
}
