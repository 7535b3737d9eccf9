using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What the indexer has stored of a subaccount that was once funded.</summary>
internal sealed class IndexedSubaccount(SubaccountId id)
{
    private const int KeptRows = 5_000;
    private const int KeptPositions = 1_000;

    public SubaccountId Id => id;

    public Numeric Usdc { get; set; }

    public Numeric UnsettledFunding { get; set; }

    public long UpdatedAtHeight { get; set; }

    public Dictionary<string, OrderRow> Orders { get; } = [];

    public History<FillRow> Fills { get; } = new(KeptRows);

    public History<PaymentRow> Payments { get; } = new(KeptRows);

    public SortedDictionary<string, PositionRow> OpenPositions { get; } = new(StringComparer.Ordinal);

    public History<PositionRow> ClosedPositions { get; } = new(KeptPositions);

    /// <summary>Overwrites any order that had the same id before.</summary>
    public OrderRow Store(OrderRow order)
    {
        if (Orders.TryAdd(order.Id, order) && Orders.Count > KeptRows && Orders.Count % (KeptRows / 10) == 0)
        {
            ForgetOldestOrders();
        }

        return Orders[order.Id] = order;
    }

    /// <summary>Records a fill, and returns the position as it leaves it.</summary>
    public PositionRow Add(FillRow fill)
    {
        Fills.Add(fill);
        var isBuy = fill.Side == OrderSide.Buy;
        var remaining = fill.Size;
        if (OpenPositions.TryGetValue(fill.Ticker, out var held) && held.IsLong != isBuy)
        {
            var closing = Numeric.Min(remaining, held.Size.Abs());
            held = Put(held.Reduce(closing, fill.Price, fill.Block));
            remaining -= closing;
        }

        return remaining.Sign == 0 ? held! : Put((held is { Closed: null } ? held : new(fill.Ticker, fill.EventId, fill.Block, isBuy)).Increase(remaining, fill.Price));
    }

    /// <summary>Charges the position in a market, if there is one, for a rise of the funding index.</summary>
    public void Charge(IndexedMarket market, FundingRow funding, Numeric rise)
    {
        if (OpenPositions.TryGetValue(market.Ticker, out var held))
        {
            var payment = -held.Size * rise;
            Payments.Add(new(market.Ticker, market.Spec.Id.Value, funding, held.Size, payment));
            Put(held with { NetFunding = held.NetFunding + payment });
            UnsettledFunding += payment;
        }
    }

    /// <summary>Files a position as open or closed.</summary>
    public PositionRow Put(PositionRow position)
    {
        if (position.Closed is null)
        {
            return OpenPositions[position.Ticker] = position;
        }

        OpenPositions.Remove(position.Ticker);
        ClosedPositions.Add(position);
        return position;
    }

    private void ForgetOldestOrders()
    {
        foreach (var order in Orders.Values.Where(order => !order.IsOnChain).OrderByDescending(order => order.Updated?.Height).Skip(KeptRows).ToList())
        {
            Orders.Remove(order.Id);
        }
    }
}
