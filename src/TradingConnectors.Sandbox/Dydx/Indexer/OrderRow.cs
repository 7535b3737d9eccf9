using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>An order as the indexer holds it.</summary>
internal sealed record OrderRow
{
    public const string BestEffortOpened = "BEST_EFFORT_OPENED";
    public const string Untriggered = "UNTRIGGERED";
    public const string Open = "OPEN";
    public const string Filled = "FILLED";
    public const string BestEffortCanceled = "BEST_EFFORT_CANCELED";
    public const string Canceled = "CANCELED";

    public required string Id { get; init; }

    public required SubaccountId Subaccount { get; init; }

    public required uint ClientId { get; init; }

    public required OrderKind Kind { get; init; }

    public required uint ClobPairId { get; init; }

    public required string Ticker { get; init; }

    public required OrderSide Side { get; init; }

    public required Numeric Size { get; init; }

    public required Numeric Price { get; init; }

    public required string Type { get; init; }

    public required string Status { get; init; }

    /// <summary>A height for a short-term order, and Unix seconds for any other.</summary>
    public required long Expiry { get; init; }

    public Numeric TotalFilled { get; init; }

    public TimeInForce TimeInForce { get; init; }

    public bool ReduceOnly { get; init; }

    public Numeric? TriggerPrice { get; init; }

    public TwapParameters? Twap { get; init; }

    public uint ClientMetadata { get; init; }

    public string? Router { get; init; }

    /// <summary>Null, as is <see cref="Updated"/>, for a short-term order that no block has filled.</summary>
    public long? CreatedAtHeight { get; init; }

    public Block? Updated { get; init; }

    /// <summary>Whether the chain still stores it. The status cannot tell, and no client is told.</summary>
    public bool IsOnChain { get; init; }

    public static OrderRow Of(Order order, IndexedMarket market, string status) => new()
    {
        Id = Uuids.Of(order.Id),
        Subaccount = order.Id.Subaccount,
        ClientId = order.Id.ClientId,
        Kind = order.Id.Kind,
        ClobPairId = order.Id.Market.Value,
        Ticker = market.Ticker,
        Side = order.Side,
        Size = market.SizeOf(order.Size.Value),
        Price = market.PriceOf(order.Price),
        Type = TypeOf(order),
        Status = status,
        Expiry = order.Id.IsShortTerm ? order.GoodTilBlock.Value : order.GoodTilBlockTime.Seconds,
        TimeInForce = order.TimeInForce,
        ReduceOnly = order.ReduceOnly,
        TriggerPrice = order.Condition == ConditionType.None ? null : market.PriceOf(order.Trigger),
        Twap = order.Twap,
        ClientMetadata = order.ClientMetadata,
        Router = order.Router,
    };

    private static string TypeOf(Order order) => order switch
    {
        { Id.Kind: OrderKind.Twap } => "TWAP",
        { Condition: ConditionType.StopLoss } => "STOP_LIMIT",
        { Condition: ConditionType.TakeProfit } => "TAKE_PROFIT",
        _ => "LIMIT",
    };
}
