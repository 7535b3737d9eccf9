using System.Globalization;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>One account on a <see cref="LocalExchange"/>. Every call has finished by the time it returns.</summary>
internal class LocalVenue(LocalNode node, LocalAccount account, AccountAccess access) : Venue
{
    private const int MissedBlocksUntilStale = 3;

    private static readonly TimeSpan ShortestMaxAge = TimeSpan.FromSeconds(3);

    private Connection? _connection;

    public override string Name => "local";

    protected internal override string? AccountId => access == AccountAccess.MarketDataOnly ? null : $"account '{account.Id.Owner}'";

    protected internal override AccountAccess Access => access;

    protected internal override IReadOnlyList<TimeSpan> CandleIntervals => MarketHistory.Intervals;

    protected internal override string HistoryId => node.HistoryId;

    protected internal override TimeProvider TimeProvider => node.Options.TimeProvider;

    protected internal override DateTimeOffset ExchangeTime => node.Clock.Published;

    // A stepped exchange confirms nothing between its steps, and nothing changes on it either.
    protected internal override TimeSpan? MaxMarketDataAge { get; } =
        node.Options.ManualBlocks ? null : TimeSpan.FromTicks(Math.Max(ShortestMaxAge.Ticks, MissedBlocksUntilStale * node.Options.BlockInterval.Ticks));

    protected internal override int MaxBatchSize => 100;

    protected internal override bool ExpiresOrders => true;

    // Waiting for an exchange that has been disposed is just as useless.
    protected internal override bool IsSteppedByCaller => node.Options.ManualBlocks || TimeProvider != TimeProvider.System || node.IsStopped;

    // Those of a loaded exchange are the saved ones, whatever its options say.
    private FeeRates Fees => new() { Maker = node.Engine.Fees.MakerPpm / 1_000_000m, Taker = node.Engine.Fees.TakerPpm / 1_000_000m };

    protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) =>
        Answer(() => _connection ??= node.IsStopped ? throw new VenueSetupException("The local exchange has been disposed.") : node.Connect(account, feed));

    protected override ValueTask CloseAsync()
    {
        lock (node.Gate)
        {
            if (_connection is not null)
            {
                node.Disconnect(_connection);
                _connection = null;
            }
        }

        return ValueTask.CompletedTask;
    }

    protected internal override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<TradingRule>>([.. node.Markets.All.Select(market => market.Rule)]);

    protected internal override string? ExplainMissingPair(string tradingPair) => tradingPair.Contains('/') ? "The local exchange has no spot markets." : null;

    protected internal override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Watch(tradingPair, (connection, market) => connection.Watch(market));

    protected internal override Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Watch(tradingPair, (connection, market) => connection.Markets.WatchPrices(market));

    protected internal override Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Watch(tradingPair, (connection, market) => connection.Markets.WatchTrades(market));

    protected internal override Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken) =>
        Watch(tradingPair, (connection, market) => connection.Markets.WatchCandles(market, interval));

    protected internal override Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Answer(() => HistoryOf(tradingPair).GetCandles(interval, since, until));

    protected internal override Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        Answer(() => HistoryOf(tradingPair).GetFundingRates(since, until));

    protected internal override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) =>
        Answer<IReadOnlyList<MarketPrices>>(() => [.. node.Markets.All.Select(node.MarketView.GetPrices)]);

    protected internal override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        Answer(() => node.MarketView.GetOrderBook(node.Markets.Get(tradingPair), Connection.BookDepth));

    protected internal override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        Answer<MarketPrices?>(() => node.MarketView.GetPrices(node.Markets.Get(tradingPair)));

    protected internal override Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) => Answer(() => new CollateralTerms
    {
        Asset = Usdc.Asset,
        InitialMarginRate = node.Markets.Get(tradingPair).InitialMarginRate,
        FeeRate = Math.Max(Fees.Taker, Fees.Maker),
    });

    protected internal override Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) => Answer(() => Fees);

    protected internal override Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) => Answer(() => AccountValuation.Summarize(node, account));

    protected internal override Refusal? Check(OrderRequest request) => node.Check(request);

    protected internal override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        lock (node.Gate)
        {
            return new(new LocalSubmission(node, [.. orders.Select(order => node.Drafter.Draft(account, TermsOf(order)))]));
        }
    }

    protected internal override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Answer<IReadOnlyList<OrderReport>>(() => [.. orders.Select(sent => (Find(sent) ?? ShutOut(sent)).Report).OfType<OrderReport>()]);

    protected internal override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Answer(() => node.Cancel([.. orders.Select(Find)]));

    protected internal override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        Answer(() => Find(order) is { } known ? known.Report : Forgotten(order));

    protected internal override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        Answer<IReadOnlyList<OrderReport>>(() => [.. account.LiveOrders.Values.Select(order => order.Report).OfType<OrderReport>()]);

    protected internal override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Answer(() => account.GetFills(since));

    protected internal override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        Answer(() => account.GetFunding(since));

    protected internal override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
        Answer(() => access == AccountAccess.MarketDataOnly ? node.ReportOn(account) with { Balances = [] } : node.ReportOn(account));

    // A market order has been given its limit price by now.
    private static OrderRequest TermsOf(InFlightOrder order) => order.ToRequest() with { Price = order.Price };

    // Every live order is remembered, so an accepted one that is not ended long ago. Its fills say how.
    private static OrderReport? Forgotten(SentOrder sent) => sent.Ticket is null ? null : new()
    {
        TradingPair = sent.Order.TradingPair,
        Status = ReportedStatus.Cancelled,
        ExchangeOrderId = sent.Order.ExchangeOrderId,
        Message = "The order ended so long ago that the exchange no longer knows why.",
    };

    /// <summary>Enters the order as refused, so that a copy which is still on its way cannot run.</summary>
    private LocalOrder ShutOut(SentOrder sent)
    {
        var number = long.Parse(sent.Ticket!.ExchangeOrderId.ToString()!, CultureInfo.InvariantCulture);
        var order = node.Drafter.Draft(number, account, TermsOf(sent.Order));
        order.Reject(LocalSubmission.NeverArrived);
        node.Ledger.Archive(order);
        return order;
    }

    private MarketHistory HistoryOf(string tradingPair) => node.Tape.HistoryOf(node.Markets.Get(tradingPair));

    private Task Watch(string tradingPair, Action<Connection, LocalMarket> watch)
    {
        lock (node.Gate)
        {
            if (_connection is not null)
            {
                watch(_connection, node.Markets.Get(tradingPair));
            }
        }

        return Task.CompletedTask;
    }

    private LocalOrder? Find(SentOrder sent)
    {
        if (sent.Ticket is LocalTicket ticket)
        {
            return ticket.Order;
        }

        return sent.Order.ExchangeOrderId is { } id && node.Ledger.Find(id) is { } order && order.Account == account ? order : null;
    }

    private Task<T> Answer<T>(Func<T> call)
    {
        lock (node.Gate)
        {
            return Task.FromResult(call());
        }
    }
}
