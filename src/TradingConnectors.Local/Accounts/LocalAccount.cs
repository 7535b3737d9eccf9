using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>What the exchange keeps of an account beside the engine: its history, entry prices and connections.</summary>
internal sealed class LocalAccount(string name)
{
    /// <summary>How many fills, how many funding payments and how many ended orders an account remembers.</summary>
    public const int HistoryLimit = 20_000;

    public SubaccountId Id { get; } = new(name, 0);

    public List<Connection> Connections { get; } = [];

    /// <summary>The orders that were admitted and have not ended, by their number.</summary>
    public SortedDictionary<long, LocalOrder> LiveOrders { get; } = [];

    /// <summary>The latest orders to end, oldest first.</summary>
    public Queue<LocalOrder> EndedOrders { get; } = new();

    public Queue<FillReport> Fills { get; } = new();

    public Queue<FundingReport> Funding { get; } = new();

    public SortedDictionary<string, Position> Positions { get; } = new(StringComparer.Ordinal);

    /// <summary>How many fills the account has had since the exchange started.</summary>
    public long FillCount { get; private set; }

    /// <summary>An account that the exchange does not list, with a name that no caller can use.</summary>
    public static LocalAccount Nobody() => new("");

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
        Remember(Fills, fill);
        MovePosition(fill);
        foreach (var connection in Connections)
        {
            connection.Feed.Report(fill);
        }
    }

    public void Record(FundingReport payment)
    {
        Remember(Funding, payment);
        foreach (var connection in Connections)
        {
            connection.Feed.Report(payment);
        }
    }

    public IReadOnlyList<FundingReport> GetFunding(DateTimeOffset since) => [.. Funding.SkipWhile(payment => payment.Timestamp < since)];

    public IReadOnlyList<FillReport> GetFills(DateTimeOffset since) => [.. Fills.SkipWhile(fill => fill.Timestamp < since)];

    public AccountReport ToReport(Risk risk, DateTimeOffset timestamp) => new()
    {
        Timestamp = timestamp,
        Positions = [.. Positions.Values],
        Balances =
        [
            new() { Asset = Usdc.Asset, Total = Usdc.FromQuantums(risk.NetCollateral), Available = Math.Max(0, Usdc.FromQuantums(risk.FreeCollateral)) },
        ],
    };

    private static void Remember<T>(Queue<T> history, T entry)
    {
        history.Enqueue(entry);
        if (history.Count > HistoryLimit)
        {
            history.Dequeue();
        }
    }

    // Adding to a position averages its entry price, reducing keeps it, and a flip starts again from the fill's price.
    private void MovePosition(FillReport fill)
    {
        var (held, entry) = Positions.TryGetValue(fill.TradingPair, out var position) ? (position.Amount, position.EntryPrice) : (0, 0);
        var change = fill.Side == Side.Buy ? fill.Amount : -fill.Amount;
        var amount = held + change;
        if (amount == 0)
        {
            Positions.Remove(fill.TradingPair);
            return;
        }

        if (Math.Sign(amount) != Math.Sign(held))
        {
            entry = fill.Price;
        }
        else if (Math.Sign(change) == Math.Sign(held))
        {
            entry += (fill.Price - entry) * change / amount;
        }

        Positions[fill.TradingPair] = new() { TradingPair = fill.TradingPair, Amount = amount, EntryPrice = entry };
    }
}
