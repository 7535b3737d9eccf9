using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>An account as an indexer that has stalled shows it. Made and used under the node's gate.</summary>
internal sealed class StaleView
{
    private readonly AccountReport _account;
    private readonly bool _includesAccount;
    private readonly HashSet<ExchangeOrderId> _live;
    private readonly long _lastNumber;
    private readonly LocalNode _node;

    public StaleView(LocalNode node, LocalAccount account, FaultPlan faults)
    {
        _node = node;
        _account = node.ReportOn(account);
        _live = [.. account.LiveOrders.Values.Select(order => order.Id)];
        _lastNumber = node.Drafter.LastNumber;

        // Some exchanges read the account from the chain itself, so that it runs ahead of the orders and fills.
        _includesAccount = faults.Toss(Fault.LaggingQueries);
        OpenOrders = [.. account.LiveOrders.Values.Select(order => order.Report).OfType<OrderReport>()];
        Until = node.Options.TimeProvider.GetUtcNow() + faults.DurationOf(Fault.LaggingQueries);
    }

    public DateTimeOffset Until { get; }

    public IReadOnlyList<OrderReport> OpenOrders { get; }

    public AccountReport Show(AccountReport current) => _includesAccount ? _account : current;

    public IReadOnlyList<FillReport> Show(IReadOnlyList<FillReport> current) => [.. current.Where(fill => fill.Timestamp <= _account.Timestamp)];

    public IReadOnlyList<FundingReport> Show(IReadOnlyList<FundingReport> current) => [.. current.Where(payment => payment.Timestamp <= _account.Timestamp)];

    public OrderReport? Show(OrderReport? current)
    {
        if (current?.ExchangeOrderId is not { } id)
        {
            return current;
        }

        if (_live.Contains(id))
        {
            return OpenOrders.FirstOrDefault(report => report.ExchangeOrderId == id);
        }

        return current.Status != OrderStatus.Open && _node.Ledger.Find(id)?.Number <= _lastNumber ? current : null;
    }
}
