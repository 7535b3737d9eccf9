using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>An order from its draft to its end, as the exchange reports it. Only committed fills count here.</summary>
internal sealed class LocalOrder(long number, LocalAccount account, LocalMarket market, OrderRequest terms, Order onChain)
{
    /// <summary>Rises with each order drafted on the exchange, and gives both ids.</summary>
    public long Number { get; } = number;

    public string WireId { get; } = WireIdOf(number);

    public ExchangeOrderId Id { get; } = IdOf(number);

    public LocalAccount Account { get; } = account;

    public LocalMarket Market { get; } = market;

    public OrderRequest Terms { get; } = terms;

    public Order OnChain { get; } = onChain;

    public Quantums Executed { get; set; }

    /// <summary>Whether the order has been admitted or, if it is stateful, stored.</summary>
    public bool IsOpened { get; set; }

    public bool IsTriggered { get; set; }

    /// <summary>For a short-term order that has left the book: why, and the block after which it cannot trade.</summary>
    public (RemovalReason Reason, BlockHeight FinalAt)? Removal { get; set; }

    /// <summary>For a stateful order: the true cause of its end, where the chain will only say cancelled or unspecified.</summary>
    public Refusal? Cause { get; set; }

    public OrderReport? FinalReport { get; private set; }

    /// <summary>What the exchange says of the order now. It says nothing of one that is unsent or waits for its block.</summary>
    public OrderReport? Report => FinalReport ?? (IsOpened ? Describe(ReportedStatus.Open) with { Terms = Terms } : null);

    public static string WireIdOf(long number) => string.Create(CultureInfo.InvariantCulture, $"local-{number}");

    public static ExchangeOrderId IdOf(long number) => new(number.ToString(CultureInfo.InvariantCulture));

    /// <summary>Ends the order. Only a filled one has no cause.</summary>
    public void End(ReportedStatus status, Refusal? cause) =>
        FinalReport = Describe(status) with { ExecutedAmount = Market.ToAmount(Executed), Reason = cause?.Reason ?? default, Message = cause?.Message };

    public void Reject(Refusal cause) => End(ReportedStatus.Rejected, cause);

    private OrderReport Describe(ReportedStatus status) => new()
    {
        TradingPair = Market.Pair,
        Status = status,
        WireId = WireId,
        ExchangeOrderId = Id,
        IsTriggered = IsTriggered,
        RemainingAmount = Market.ToAmount(OnChain.Size - Executed),
    };
}
