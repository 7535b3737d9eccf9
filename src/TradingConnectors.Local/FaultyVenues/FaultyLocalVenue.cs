using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>The local venue behind a faulty network. Connecting and subscribing always work.</summary>
internal sealed class FaultyLocalVenue : LocalVenue
{
    private static readonly CancelReply TurnedAway = CancelReply.Refused(FaultyNetwork.TooManyRequests);

    private readonly LocalNode _node;
    private readonly LocalAccount _account;
    private readonly FaultPlan _faults;
    private readonly FaultyNetwork _network;
    private FaultyFeed? _feed;
    private StaleView? _stale;

    public FaultyLocalVenue(LocalNode node, LocalAccount account, FaultPlan faults)
        : base(node, account, AccountAccess.Trading)
    {
        _node = node;
        _account = account;
        _faults = faults;
        _network = new(faults, node.Options.TimeProvider, ConsiderLagging);
    }

    private StaleView? Stale => _stale?.Until > TimeProvider.GetUtcNow() ? _stale : null;

    protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        lock (_node.Gate)
        {
            _node.Halts.Follow(_faults);
            return base.ConnectAsync(_feed = new(feed, _node, _faults, _network), cancellationToken);
        }
    }

    protected override ValueTask CloseAsync()
    {
        _feed?.Close();
        return base.CloseAsync();
    }

    protected internal override Task<IReadOnlyList<TradingRule>> GetTradingRulesAsync(CancellationToken cancellationToken) =>
        _network.CarryAsync(() => base.GetTradingRulesAsync(cancellationToken), cancellationToken);

    protected internal override Task<OrderBook> GetOrderBookAsync(string tradingPair, CancellationToken cancellationToken) =>
        _network.CarryAsync(() => base.GetOrderBookAsync(tradingPair, cancellationToken), cancellationToken);

    protected internal override Task<MarketPrices?> GetPricesAsync(string tradingPair, CancellationToken cancellationToken) =>
        _network.CarryAsync(() => base.GetPricesAsync(tradingPair, cancellationToken), cancellationToken);

    protected internal override Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) =>
        _network.CarryAsync(() => base.GetAllPricesAsync(cancellationToken), cancellationToken);

    protected internal override Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetCandlesAsync(tradingPair, interval, since, until, cancellationToken), static (stale, current) => stale.Show(current), cancellationToken);

    protected internal override Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetFundingRatesAsync(tradingPair, since, until, cancellationToken), static (stale, current) => stale.Show(current), cancellationToken);

    protected internal override Task<FeeRates> GetFeeRatesAsync(string tradingPair, CancellationToken cancellationToken) =>
        _network.CarryAsync(() => base.GetFeeRatesAsync(tradingPair, cancellationToken), cancellationToken);

    protected internal override Task<AccountSummary> GetAccountSummaryAsync(CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetAccountSummaryAsync(cancellationToken), static (stale, current) => stale.Show(current), cancellationToken);

    protected internal override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        new FaultySubmission(await base.PrepareAsync(orders, cancellationToken), _network);

    protected internal override Task<IReadOnlyList<OrderReport>> SettleRestoredAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        _network.CarryAsync(() => base.SettleRestoredAsync(orders, CancellationToken.None), cancellationToken);

    protected internal override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        _network.CarryAsync(() => base.CancelAsync(orders, CancellationToken.None), () => [.. orders.Select(_ => TurnedAway)], cancellationToken);

    protected internal override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetOrderAsync(order, cancellationToken), static (stale, current) => stale.Show(current), cancellationToken);

    protected internal override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetOpenOrdersAsync(cancellationToken), static (stale, _) => stale.OpenOrders, cancellationToken);

    protected internal override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetFillsAsync(since, cancellationToken), static (stale, current) => stale.Show(current), cancellationToken);

    protected internal override Task<IReadOnlyList<FundingReport>> GetFundingAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetFundingAsync(since, cancellationToken), static (stale, current) => stale.Show(current), cancellationToken);

    protected internal override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
        QueryAsync(() => base.GetAccountAsync(cancellationToken), static (stale, current) => stale.Show(current), cancellationToken);

    private Task<T> QueryAsync<T>(Func<Task<T>> query, Func<StaleView, T, T> show, CancellationToken cancellationToken)
    {
        return _network.CarryAsync(AnswerAsync, cancellationToken);

        async Task<T> AnswerAsync()
        {
            var current = await query();
            lock (_node.Gate)
            {
                return Stale is { } stale ? show(stale, current) : current;
            }
        }
    }

    private void ConsiderLagging()
    {
        lock (_node.Gate)
        {
            if (Stale is null && _faults.Fires(Fault.LaggingQueries))
            {
                _stale = new(_node, _account, _faults);
            }
        }
    }
}
