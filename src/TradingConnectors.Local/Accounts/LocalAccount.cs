using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>What the exchange keeps of an account beside the engine: its history, entry prices and connections.</summary>
internal sealed class LocalAccount(string name)
{
    /// <summary>How many fills, and how many ended orders, an account remembers.</summary>
    public const int HistoryLimit = 20_000;

    private readonly Queue<FillReport> _fills = new();
    private readonly SortedDictionary<string, Position> _positions = new(StringComparer.Ordinal);

    public SubaccountId Id { get; } = new(name, 0);

    public List<Connection> Connections { get; } = [];

    /// <summary>The orders that were admitted and have not ended, by their number.</summary>
    public SortedDictionary<long, LocalOrder> LiveOrders { get; } = [];

    /// <summary>The latest orders to end, oldest first.</summary>
    public Queue<LocalOrder> EndedOrders { get; } = new();

    /// <summary>How many fills the account has ever had.</summary>
    public long FillCount { get; private set; }

    public void Publish(OrderReport report)
    {
        foreach (var connection in Connections)
        {
            connection.Feed.Report(report);
        }
    }

    public void Record(FillReport fill)
    {
        FillCount++;
        _fills.Enqueue(fill);
        if (_fills.Count > HistoryLimit)
        {
            _fills.Dequeue();
        }

        MovePosition(fill);
        foreach (var connection in Connections)
        {
            connection.Feed.Report(fill);
        }
    }

    public IReadOnlyList<FillReport> GetFills(DateTimeOffset since) => [.. _fills.SkipWhile(fill => fill.Timestamp < since)];

    public AccountReport ToReport(Risk risk, DateTimeOffset timestamp) => new()
    {
        Timestamp = timestamp,
        Positions = [.. _positions.Values],
        Balances =
        [
            new() { Asset = Usdc.Asset, Total = Usdc.FromQuantums(risk.NetCollateral), Available = Math.Max(0, Usdc.FromQuantums(risk.FreeCollateral)) },
        ],
    };

    // Adding to a position averages its entry price, reducing keeps it, and a flip starts again from the fill's price.
    private void MovePosition(FillReport fill)
    {
        var (held, entry) = _positions.TryGetValue(fill.TradingPair, out var position) ? (position.Amount, position.EntryPrice) : (0, 0);
        var change = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
        var amount = held + change;
        if (amount == 0)
        {
            _positions.Remove(fill.TradingPair);
            return;
        }

        if (Math.Sign(amount) != Math.Sign(held))
        {
            entry = fill.Price;
        }
        else if (Math.Sign(change) == Math.Sign(held))
        {
            entry = ((held * entry) + (change * fill.Price)) / amount;
        }

        _positions[fill.TradingPair] = new() { TradingPair = fill.TradingPair, Amount = amount, EntryPrice = entry };
    }
}
