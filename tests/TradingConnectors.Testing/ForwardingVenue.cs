using TradingConnectors.Venues;

namespace TradingConnectors.Testing;

/// <summary>Passes every call on to a real venue, for a test to change a few.</summary>
public class ForwardingVenue(Venue inner) : Venue
{
    public override string Name => inner.Name;

    protected internal override string? AccountId => inner.AccountId;

    protected internal override string? HistoryId => inner.HistoryId;

    protected internal override TimeProvider TimeProvider => inner.TimeProvider;

    protected internal override DateTimeOffset ExchangeTime => inner.ExchangeTime;

    protected internal override TimeSpan? MaxMarketDataAge => inner.MaxMarketDataAge;

    protected internal override string? LastStreamError => inner.LastStreamError;

    protected internal override AccountAccess Access => inner.Access;

    protected internal override IReadOnlyList<TimeSpan> CandleIntervals => inner.CandleIntervals;

    protected internal override int MaxBatchSize => inner.MaxBatchSize;

    protected internal override bool PrioritizesPostOnlyBatches => inner.PrioritizesPostOnlyBatches;

    protected internal override bool ExpiresOrders => inner.ExpiresOrders;

    protected internal override bool ReplacesOrders => inner.ReplacesOrders;

    protected internal override bool AttachesExits => inner.AttachesExits;

    protected internal override bool ReservesForOpenOrders => inner.ReservesForOpenOrders;

    protected internal override bool IsSteppedByCaller => inner.IsSteppedByCaller;

    protected internal override void NoteCleanStop() => inner.NoteCleanStop();

    protected internal override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        inner.GetTradingRulesAsync(cancellationToken);

    protected internal override Task WatchOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        inner.WatchOrderBookAsync(tradingPair, cancellationToken);

    protected internal override Task WatchPricesAsync(string tradingPair, CancellationToken cancellationToken) => inner.WatchPricesAsync(tradingPair, cancellationToken);

    protected internal override Task WatchTradesAsync(string tradingPair, CancellationToken cancellationToken) => inner.WatchTradesAsync(tradingPair, cancellationToken);

    protected internal override Task WatchCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken) =>
        inner.WatchCandlesAsync(tradingPair, interval, cancellationToken);

    protected internal override Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        inner.GetCandlesAsync(tradingPair, interval, since, until, cancellationToken);

    protected internal override Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        inner.GetFundingRatesAsync(tradingPair, since, until, cancellationToken);

    protected internal override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) => inner.GetAllPricesAsync(cancellationToken);

    protected internal override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        inner.GetOrderBookAsync(tradingPair, cancellationToken);

    protected internal override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) => inner.GetPricesAsync(tradingPair, cancellationToken);

    protected internal override string? ExplainMissingPair(string tradingPair) => inner.ExplainMissingPair(tradingPair);

    protected internal override Refusal? Check(OrderRequest request) => inner.Check(request);

    protected internal override OrderTicket RestoreTicket(SentOrder order, string? saved) => inner.RestoreTicket(order, saved);

    protected internal override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        inner.SettleRestoredAsync(orders, cancellationToken);

    protected internal override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        inner.GetOrderAsync(order, cancellationToken);

    protected internal override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        inner.GetOpenOrdersAsync(cancellationToken);

    protected internal override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        inner.GetFillsAsync(since, cancellationToken);

    protected internal override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        inner.GetFundingAsync(since, cancellationToken);

    protected internal override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) => inner.GetAccountAsync(cancellationToken);

    protected internal override Task<CollateralTerms> GetCollateralTermsAsync(string tradingPair, CancellationToken cancellationToken) =>
        inner.GetCollateralTermsAsync(tradingPair, cancellationToken);

    protected internal override Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) => inner.GetAccountSummaryAsync(cancellationToken);

    protected internal override Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) => inner.GetFeeRatesAsync(tradingPair, cancellationToken);

    protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => inner.ConnectAsync(feed, cancellationToken);

    protected override ValueTask CloseAsync() => inner.DisposeAsync();

    protected internal override ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        inner.PrepareAsync(orders, cancellationToken);

    protected internal override ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) =>
        inner.PrepareReplacementsAsync(replacements, cancellationToken);

    protected internal override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        inner.CancelAsync(orders, cancellationToken);
}
