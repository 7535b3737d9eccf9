namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An order as it was at one moment. The status is the exchange's word for it.</summary>
internal sealed record OrderRow(Order Order, string Status, long Time, decimal Size, decimal Remaining, Tif? Tif, bool AwaitsTrigger);

/// <summary>An order that has been given an id.</summary>
internal sealed class Order(ulong id, Account owner, Market market, OrderTerms terms, long time)
{
    public ulong Id => id;

    public Account Owner => owner;

    public Market Market => market;

    public OrderTerms Terms => terms;

    public long Time => time;

    public bool IsBuy => terms.IsBuy;

    public decimal Limit { get; set; } = terms.Price;

    /// <summary>What was asked for, or less once a reduce-only order has been trimmed.</summary>
    public decimal Size { get; set; } = terms.Size;

    public decimal Executed { get; set; }

    public decimal ExecutedValue { get; set; }

    public decimal Remaining => Size - Executed;

    /// <summary>Null until a trigger order fires.</summary>
    public Tif? Tif { get; set; } = terms.Tif;

    public bool AwaitsTrigger => Tif is null;

    public bool IsImmediate => Tif is Hyperliquid.Tif.Ioc or Hyperliquid.Tif.FrontendMarket;

    public bool HasEnded { get; set; }

    public decimal BuilderFeeRate { get; set; }

    public bool IsPositionTpsl { get; set; }

    /// <summary>Whether its size is that of the position when it fires.</summary>
    public bool FollowsPosition => IsPositionTpsl && terms.Size == 0;

    /// <summary>Set for a trailing stop.</summary>
    public Trail? Trail { get; set; }

    /// <summary>Where a trigger order fires; null for a trailing stop that is not activated yet.</summary>
    public decimal? TriggerPrice => Trail switch
    {
        null => terms.Trigger?.Price,
        { Best: { } best } => Trail.TriggerBehind(best, IsBuy, market.Rules),
        _ => null,
    };

    public bool IsTriggerReached => TriggerPrice is { } price && terms.Trigger!.IsReached(IsBuy, price, market.Mark);

    /// <summary>The entry that must fill before this take-profit or stop-loss can fire.</summary>
    public Order? Parent { get; set; }

    /// <summary>The open orders that wait for this one to fill.</summary>
    public List<Order> Children { get; } = [];

    /// <summary>The open orders, this one among them, of which only one may fill.</summary>
    public List<Order>? Siblings { get; set; }

    /// <summary>The id of the order that a modification cancelled for this one.</summary>
    public ulong? ReplacedId { get; set; }

    /// <summary>The TWAP of which this is a slice.</summary>
    public ulong? TwapId { get; set; }

    public Liquidation? Liquidation { get; set; }

    /// <summary>Whether it closes a position in a market that is being delisted.</summary>
    public bool IsSettlement { get; set; }

    /// <summary>Whether its owner hears of its status. Slices, liquidations and settlements show only as fills.</summary>
    public bool IsReported => !owner.IsHouse && TwapId is null && Liquidation is null && !IsSettlement;

    /// <summary>An amount with this order's sign: negative for a sell.</summary>
    public decimal Signed(decimal size) => IsBuy ? size : -size;

    public OrderRow ToRow(string status, long now) => new(this, status, now, Size, Remaining, Tif, AwaitsTrigger);
}
