using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Exchanges;

/// <summary>One account's whole past, of which the sandbox itself forgets the oldest. It is used under the exchange's lock.</summary>
internal sealed class Books
{
    public OrderedDictionary<string, BookedOrder> Orders { get; } = [];

    public List<LedgerFill> Fills { get; } = [];

    public List<decimal> Funding { get; } = [];

    public BookedOrder Follow(string id, Func<string, BookedOrder> make) => Orders.GetValueOrDefault(id) ?? (Orders[id] = make(id));

    public void AddFill(string tradeId, BookedOrder order, decimal price, decimal amount, decimal fee)
    {
        order.Executed += amount;
        Fills.Add(new()
        {
            TradeId = tradeId,
            ExchangeOrderId = order.Id,
            TradingPair = order.Terms.Pair,
            Side = order.Terms.Side == Side.Buy ? "BUY" : "SELL",
            Price = price,
            Amount = amount,
            Fee = fee,
        });
    }

    public ExchangeLedger ToLedger(Func<OrderTerms, string?> tagOf, decimal balance) => new()
    {
        Orders = [.. Orders.Values.Select(order => order.ToLedger(tagOf(order.First.Terms)))],
        Fills = [.. Fills],
        Funding = [.. Funding],
        Account = new()
        {
            Balance = balance,
            Positions = Fills.Where(fill => !fill.TradingPair.Contains('/', StringComparison.Ordinal))
                .GroupBy(fill => fill.TradingPair)
                .ToDictionary(fills => fills.Key, fills => fills.Sum(fill => fill.Side == "BUY" ? fill.Amount : -fill.Amount)),
        },
    };
}

/// <summary>An order that the exchange took in. A TWAP's slices count as the TWAP.</summary>
internal sealed class BookedOrder
{
    public required string Id { get; init; }

    public required OrderTerms Terms { get; init; }

    public decimal? Price { get; init; }

    public BookedOrder? Replaced { get; init; }

    public bool IsTwap { get; init; }

    public bool IsExit { get; init; }

    public bool HasFired { get; set; }

    public bool WasTurnedAway { get; set; }

    public decimal Executed { get; set; }

    public DateTimeOffset? EndedAt { get; set; }

    /// <summary>The order that was placed, before any modification.</summary>
    public BookedOrder First => Replaced?.First ?? this;

    public LedgerOrder ToLedger(string? tag) => new()
    {
        ExchangeOrderId = Id,
        Tag = tag,
        EndedAt = EndedAt,
        WasTurnedAway = WasTurnedAway,
        Replacement = Replaced is null ? null : new(Price.GetValueOrDefault(), Terms.Amount),
    };
}
