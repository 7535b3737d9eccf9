using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>An account as an indexer that has stalled shows it. It is made under the node's gate.</summary>
internal sealed class StaleView
{
    private readonly AccountReport _account;
    private readonly AccountSummary _summary;
    private readonly bool _includesAccount;
    private readonly HashSet<ExchangeOrderId> _ended;

    public StaleView(LocalNode node, LocalAccount account, FaultPlan faults)
    {
        _account = node.ReportOn(account);
        _summary = AccountValuation.Summarize(node, account);
        _ended = [.. account.EndedOrders.Select(order => order.Id)];

        // Some exchanges read the account from the chain itself, so that it runs ahead of the orders and fills.
        _includesAccount = faults.Toss(Fault.LaggingQueries);
        OpenOrders = [.. account.LiveOrders.Values.Select(order => order.Report).OfType<OrderReport>()];
        Until = node.Options.TimeProvider.GetUtcNow() + faults.DurationOf(Fault.LaggingQueries);
    }

    public DateTimeOffset Until { get; }

    public IReadOnlyList<OrderReport> OpenOrders { get; }

    private DateTimeOffset LastBlock => _summary.Timestamp;

    public AccountReport Show(AccountReport current) => _includesAccount ? _account : current;

    public AccountSummary Show(AccountSummary current) => _includesAccount ? _summary : current;

    public CandlePage Show(CandlePage current) =>
        new() { Candles = [.. current.Candles.Where(candle => candle.CloseTime <= LastBlock)], CompleteUpTo = LastBlock };

    public IReadOnlyList<HistoricalFundingRate> Show(IReadOnlyList<HistoricalFundingRate> current) => [.. current.Where(rate => rate.Timestamp <= LastBlock)];

    public IReadOnlyList<FillReport> Show(IReadOnlyList<FillReport> current) => [.. current.Where(fill => fill.Timestamp <= _account.Timestamp)];

    public IReadOnlyList<FundingReport> Show(IReadOnlyList<FundingReport> current) => [.. current.Where(payment => payment.Timestamp <= _account.Timestamp)];

    public OrderReport? Show(OrderReport? current) => current?.ExchangeOrderId is not { } id || _ended.Contains(id)
        ? current
        : OpenOrders.FirstOrDefault(report => report.ExchangeOrderId == id);
}
