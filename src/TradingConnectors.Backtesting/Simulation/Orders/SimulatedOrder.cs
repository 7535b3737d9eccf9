using System.Globalization;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>An order on the simulated exchange, from its draft to its end. Its number is both its wire id and its exchange id.</summary>
internal sealed class SimulatedOrder(long id, SimulatedMarket market, OrderRequest terms)
{
    public long Id => id;

    public string WireId { get; } = id.ToString(CultureInfo.InvariantCulture);

    public ExchangeOrderId ExchangeOrderId => new(WireId);

    public SimulatedMarket Market => market;

    /// <summary>The request, with the limit that a market order has been given.</summary>
    public OrderRequest Terms => terms;

    /// <summary>For a modification, the number of the order that it cancels.</summary>
    public long? Replaces { get; init; }

    /// <summary>For an attached exit, the entry that has to fill first.</summary>
    public SimulatedOrder? Entry { get; init; }

    public List<SimulatedOrder> Exits { get; } = [];

    /// <summary>What the matcher has of it: the order itself, or a TWAP's latest leg. Null while an exit waits for its entry.</summary>
    public MatchOrder? Match { get; set; }

    public bool WasSent { get; set; }

    public bool HasArrived { get; set; }

    /// <summary>Whether it has been open or has traded, so that its end is no rejection.</summary>
    public bool IsAccepted { get; set; }

    public bool IsTriggered { get; set; }

    public decimal Executed { get; set; }

    public DateTimeOffset? ExpiresAt { get; set; }

    public DateTimeOffset? EndedAt { get; set; }

    public bool IsLive => HasArrived && EndedAt is null;

    /// <summary>The latest report that has reached the connector.</summary>
    public OrderReport? Reported { get; set; }

    public OrderReport ReportOpen() => Report(ReportedStatus.Open) with
    {
        RemainingAmount = terms.Amount - Executed,
        Terms = terms.Type == OrderType.Market ? terms with { Price = null } : terms,
    };

    /// <summary>The report of its end, for this cause or because it has filled.</summary>
    public OrderReport ReportEnd(Refusal? cause)
    {
        // An immediate order that finds nothing has still been on the exchange.
        var wasTaken = IsAccepted || cause?.Reason == EndReason.ImmediateOrCancel;
        var status = cause is null ? ReportedStatus.Filled : wasTaken ? ReportedStatus.Cancelled : ReportedStatus.Rejected;
        return Report(status) with { ExecutedAmount = Executed, Reason = cause?.Reason ?? default, Message = cause?.Message };
    }

    private OrderReport Report(ReportedStatus status) =>
        new() { TradingPair = market.TradingPair, Status = status, WireId = WireId, ExchangeOrderId = ExchangeOrderId, IsTriggered = IsTriggered };
}
