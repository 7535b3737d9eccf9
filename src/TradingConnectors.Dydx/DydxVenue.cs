using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>One subaccount's perpetuals on dYdX v4. Give it to a connector, which then owns it. It adds no builder fee and no order router.</summary>
public sealed class DydxVenue : Venue
{
    private readonly VenueSettings _settings;
    private readonly List<(SentOrder Order, DydxTicket Ticket)> _restored = [];
    private Connection? _connection;

    /// <summary>Checks the options. Nothing is contacted until the connector starts.</summary>
    /// <exception cref="ArgumentException">An option is missing or wrong. The message names it and does not quote it.</exception>
    public DydxVenue(DydxOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        _settings = new VenueSettings(options);
    }

    /// <inheritdoc/>
    public override string Name => "dydx";

    /// <summary>The <c>dydx1…</c> address that owns the subaccount; empty if the venue serves only market data.</summary>
    public string Address => _settings.HasAccount ? _settings.Subaccount.Owner : "";

    internal Session Session => Connected.Session;

    internal Session? SessionIfConnected => _connection is { IsClosed: false } connection ? connection.Session : null;

    /// <summary>The subaccount and its chain, whichever key signs for it.</summary>
    protected override string AccountId => $"{(_settings.HasAccount ? _settings.Subaccount.Name : "market data")} ({_settings.Endpoints.ChainId})";

    /// <inheritdoc/>
    protected override AccountAccess Access => _settings.Access;

    /// <summary>1, 5, 15 and 30 minutes, 1 and 4 hours, and a day.</summary>
    protected override IReadOnlyList<TimeSpan> CandleIntervals => CandleTranslator.Intervals;

    /// <inheritdoc/>
    protected override TimeProvider TimeProvider => _settings.TimeProvider;

    /// <summary>The time of the latest block that the node or the indexer has shown, plus the time elapsed since.</summary>
    protected override DateTimeOffset ExchangeTime => _connection?.Session.Clock.Now ?? base.ExchangeTime;

    /// <summary>Books and prices are confirmed with each block, so the bound is at least three block intervals.</summary>
    protected override TimeSpan? MaxMarketDataAge => _connection?.Session.Clock.BlockInterval * 3 is { } blocks && blocks > _settings.MaxIndexerDelay ? blocks : _settings.MaxIndexerDelay;

    /// <inheritdoc/>
    protected override string? LastStreamError => _connection?.LastStreamError;

    /// <summary>Long-term orders and their cancels are sent one at a time, so a batch has to be small enough to finish within one request timeout.</summary>
    protected override int MaxBatchSize => 20;

    /// <inheritdoc/>
    protected override bool ExpiresOrders => true;

    internal Connection Connected => _connection ?? throw new InvalidOperationException("The venue has not been connected.");

    /// <inheritdoc/>
    protected override async Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        // An attempt that succeeded just as its time ran out has a stream that would go on reporting.
        await CloseAsync().ConfigureAwait(false);
        var connection = new Connection(_settings, feed);
        if (_connection is { } earlier)
        {
            connection.Session.Nodes.ContinueFrom(earlier.Session.Nodes);
        }

        _connection = connection;
        try
        {
            await connection.OpenAsync(_restored, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <inheritdoc/>
    protected override ValueTask CloseAsync() => _connection?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <inheritdoc/>
    protected override async Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        Session.Markets.Load(await Session.Indexer.GetMarketsAsync(cancellationToken).ConfigureAwait(false));

    /// <inheritdoc/>
    protected override string? ExplainMissingPair(string tradingPair) => _connection?.Session.Markets.ExplainMissing(tradingPair);

    /// <inheritdoc/>
    protected override Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) =>
        Session.Margins.GetCollateralTermsAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) =>
        _settings.HasAccount ? Session.Margins.GetSummaryAsync(cancellationToken) : Task.FromResult(SummaryTranslator.Summary(equity: 0, [], ExchangeTime));

    /// <inheritdoc/>
    protected override Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Session.Fees.GetRatesAsync(Session.Markets[tradingPair], cancellationToken);

    /// <inheritdoc/>
    protected override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Books.AddAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken)
    {
        Connected.MarketFrames.WatchPrices(tradingPair);
        return Connected.Socket.SubscribeAsync(Subscriptions.To(Subscriptions.Markets, null), cancellationToken);
    }

    /// <inheritdoc/>
    protected override Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Connected.Trades.AddAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken)
    {
        Connected.Candles.AddIfRoom($"{tradingPair}/{CandleTranslator.ResolutionOf(interval)}");
        return Task.CompletedTask;
    }

    /// <inheritdoc/>
    protected override Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Session.History.GetCandlesAsync(tradingPair, interval, since, until, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Session.History.GetFundingRatesAsync(tradingPair, since, until, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) => Session.MarketQueries.GetAllPricesAsync(cancellationToken);

    /// <inheritdoc/>
    protected override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Session.MarketQueries.GetBookAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Session.MarketQueries.GetPricesAsync(tradingPair, cancellationToken);

    /// <inheritdoc/>
    protected override Refusal? Check(OrderRequest request) =>
        OrderChecks.Check(request, Session.Markets[request.TradingPair].Units, Session.Clock.BlockInterval * _settings.ShortTermWindow);

    /// <inheritdoc/>
    protected override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        Connected.PrepareAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override OrderTicket RestoreTicket(SentOrder order, string? saved)
    {
        var ticket = DydxTicket.Restore(base.RestoreTicket(order, saved).WireId, saved);
        if (!order.Order.IsDone || order is { Order.Twap: not null, IsAcknowledged: true })
        {
            _restored.Add((order, ticket));
        }

        return ticket;
    }

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Session.Queries.ResolveAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Connected.CancelAsync(orders, cancellationToken);

    /// <inheritdoc/>
    protected override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        Session.Queries.GetOrderAsync(order, cancellationToken);

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        _settings.HasAccount ? Session.Queries.GetOpenOrdersAsync(cancellationToken) : Task.FromResult<IReadOnlyList<OrderReport>>([]);

    /// <inheritdoc/>
    protected override async Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken)
    {
        if (!_settings.HasAccount)
        {
            return [];
        }

        var (fills, _) = await Session.Fills.ReadAsync(upToHeight: null, fill => fill.CreatedAt >= since, cancellationToken).ConfigureAwait(false);
        return fills.ConvertAll(Session.FillTranslator.Translate);
    }

    /// <inheritdoc/>
    protected override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        _settings.HasAccount ? Session.Account.GetFundingAsync(since, cancellationToken) : Task.FromResult<IReadOnlyList<FundingReport>>([]);

    /// <inheritdoc/>
    protected override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
        _settings.HasAccount ? Session.Account.GetAccountAsync(cancellationToken) : Task.FromResult(new AccountReport { Timestamp = ExchangeTime, Balances = [], Positions = [] });
}
