using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>One account's perpetuals and spot on Hyperliquid. Give it to a connector, which then owns it. It adds no builder fee and no referral.</summary>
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
    protected override string AccountId => $"{_settings.User.ToLowerInvariant()} ({_settings.Network})";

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

    private Session Running => _session is { IsRunning: true } session ? session : throw new InvalidOperationException("The venue's connector has not started, or has stopped.");

    /// <summary>Sets a perpetual's leverage and margin mode. It reads the current settings first, and sends nothing if they already match.</summary>
    /// <exception cref="HyperliquidActionException">The exchange refused the change, or it could not be confirmed.</exception>
    /// <exception cref="ArgumentException">The pair is no known perpetual, or the leverage is below 1.</exception>
    /// <exception cref="InvalidOperationException">The connector is not running.</exception>
    public Task SetLeverageAsync(string tradingPair, int leverage, MarginMode mode, CancellationToken cancellationToken) =>
        Running.Margin.SetLeverageAsync(tradingPair, leverage, mode, cancellationToken);

    /// <summary>
    /// Adds collateral to an isolated position, or takes it out if the amount is negative. However often the request is
    /// retried, it runs at most once. If the token fires, it may have run.
    /// </summary>
    /// <exception cref="HyperliquidActionException">The exchange refused the change, or it could not be confirmed.</exception>
    /// <exception cref="ArgumentException">The pair is no known perpetual, or the amount has over 6 decimals.</exception>
    /// <exception cref="InvalidOperationException">The connector is not running.</exception>
    public Task ChangeIsolatedMarginAsync(string tradingPair, decimal amount, CancellationToken cancellationToken) =>
        Running.Margin.ChangeIsolatedMarginAsync(tradingPair, amount, cancellationToken);

    /// <inheritdoc/>
    protected override async Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(feed);

        // An attempt that succeeded just as its time ran out has a stream that would go on reporting.
        await CloseAsync().ConfigureAwait(false);
        _earlierStreamError = LastStreamError;
        var session = _session = new Session(_settings, feed);
        _restored.ForEach(session.Restored.Remember);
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
    protected override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.MarketData.GetBookAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Marks.ReadAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        Connected.Orders.PrepareAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) =>
        Connected.Orders.PrepareAsync(replacements, cancellationToken);

    /// <inheritdoc/>
    protected override OrderTicket RestoreTicket(SentOrder order, string? saved)
    {
        var plain = base.RestoreTicket(order, saved);
        _restored.Add(order);
        return saved is null ? plain : SignedTicket.Restore(plain.WireId, saved);
    }

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Connected.Restored.ResolveAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Connected.Cancels.CancelAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        Connected.Account.FindAsync(order, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        Connected.Account.GetOpenOrdersAsync(cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Connected.Account.GetFillsAsync(since.ToUnixTimeMilliseconds(), cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Connected.Account.GetFundingAsync(since.ToUnixTimeMilliseconds(), cancellationToken);

    /// <inheritdoc/>
    protected override Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Collateral.ReadAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
        Connected.GetAccountAsync(cancellationToken);
}
