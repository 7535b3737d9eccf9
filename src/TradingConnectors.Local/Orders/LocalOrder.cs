using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>An order from its draft to its end, as the exchange reports it. Only committed fills count here.</summary>
internal sealed class LocalOrder(long number, LocalAccount account, LocalMarket market, OrderRequest terms, Order onChain)
{
    /// <summary>Rises with each order drafted on the exchange, and gives both ids.</summary>
    public long Number { get; } = number;

    public string WireId { get; } = string.Create(CultureInfo.InvariantCulture, $"local-{number}");

    public ExchangeOrderId Id { get; } = new(number.ToString(CultureInfo.InvariantCulture));

    public LocalAccount Account { get; } = account;

    public LocalMarket Market { get; } = market;

    public Order OnChain { get; } = onChain;

    public Quantums Executed { get; private set; }

    /// <summary>Whether the order has been admitted or, if it is long-term, stored.</summary>
    public bool IsOpened { get; set; }

    /// <summary>For a short-term order that has left the book: why, and the block after which it cannot trade.</summary>
    public (RemovalReason Reason, BlockHeight FinalAt)? Removal { get; set; }

    public OrderReport? FinalReport { get; private set; }

    /// <summary>What the exchange says of the order now. It says nothing of one that is unsent or waits for its block.</summary>
    public OrderReport? Report => FinalReport ?? (IsOpened ? Describe(OrderStatus.Open) with { Terms = terms } : null);

    public FillReport AddFill(Fill fill, Liquidity liquidity, string tradeId, DateTimeOffset timestamp)
    {
        Executed += fill.Size;
        return new()
        {
            TradeId = tradeId,
            TradingPair = Market.Pair,
            Side = terms.Side,
            Price = Market.ToPrice(fill.Price),
            Amount = Market.ToAmount(fill.Size.Value),
            Fee = Usdc.FromQuantums(liquidity == Liquidity.Maker ? fill.MakerFee : fill.TakerFee),
            FeeCurrency = Usdc.Asset,
            Liquidity = liquidity,
            Timestamp = timestamp,
            WireId = WireId,
            ExchangeOrderId = Id,
        };
    }

    public OrderReport Complete() => FinalReport = Describe(OrderStatus.Filled) with { ExecutedAmount = Market.ToAmount(Executed.Value) };

    public OrderReport Cancel(Refusal cause) => EndUnfilled(OrderStatus.Cancelled, cause);

    public OrderReport Reject(Refusal cause) => EndUnfilled(OrderStatus.Rejected, cause);

    private OrderReport EndUnfilled(OrderStatus status, Refusal cause) =>
        FinalReport = Describe(status) with { ExecutedAmount = Market.ToAmount(Executed.Value), Reason = cause.Reason, Message = cause.Message };

    private OrderReport Describe(OrderStatus status) => new()
    {
        TradingPair = Market.Pair,
        Status = status,
        WireId = WireId,
        ExchangeOrderId = Id,
        RemainingAmount = Market.ToAmount((OnChain.Size - Executed).Value),
    };
}
