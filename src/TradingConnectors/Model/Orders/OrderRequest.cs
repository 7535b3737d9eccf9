using System.Text.Json.Serialization;

namespace TradingConnectors;

/// <summary>An order to place.</summary>
public sealed record OrderRequest
{
    /// <summary>The market, such as <c>BTC-USD</c>, in any letter case.</summary>
    public required string TradingPair { get; init; }

    /// <summary>Buy or sell.</summary>
    public required Side Side { get; init; }

    /// <summary>The size in the base asset. It is rounded down to the market's step.</summary>
    public required decimal Amount { get; init; }

    /// <summary>The limit, rounded to a valid price that is no worse. Every type but a market order needs one.</summary>
    public decimal? Price { get; init; }

    /// <summary>How the order meets the book. The default is a limit order.</summary>
    public OrderType Type { get; init; }

    /// <summary>Makes it a stop-loss or a take-profit. Once triggered it meets the book as <see cref="Type"/> says.</summary>
    public OrderTrigger? Trigger { get; init; }

    /// <summary>Makes it a TWAP. The legs of a limit order have its price, and those of a market order follow the market.</summary>
    public TwapSchedule? Twap { get; init; }

    /// <summary>Whether the order may only shrink the position.</summary>
    public bool ReduceOnly { get; init; }

    /// <summary>
    /// How long a resting or untriggered order lives, at most 90 days; null means until it is cancelled. Where the exchange
    /// has no expiry of its own the connector cancels the order, which needs the process to be running.
    /// </summary>
    public TimeSpan? Lifetime { get; init; }

    /// <summary>Short-term or long-term, on exchanges that have both.</summary>
    public OrderTerm Term { get; init; }

    /// <summary>
    /// For a market order, its own bound in place of <see cref="ConnectorOptions.MaxSlippage"/> or, with a trigger,
    /// of <see cref="ConnectorOptions.MaxTriggerSlippage"/>.
    /// </summary>
    public decimal? MaxSlippage { get; init; }

    /// <summary>An id of the caller's choice, which no order that the connector remembers may have.</summary>
    public ClientOrderId? ClientOrderId { get; init; }

    /// <summary>Up to 256 characters that the order's events echo. It never goes to the exchange.</summary>
    public string? Tag { get; init; }

    /// <summary>
    /// Whether the order stays on the exchange when the connector stops, whatever <see cref="ConnectorOptions.CancelOnStop"/> says.
    /// Set it on a stop-loss. A cancel, a cancel of all orders and the kill switch still end the order.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool KeepOnStop { get; init; }

    /// <summary>Whether the order can only take risk away. Spot has no reduce-only flag, so there a sell with a trigger stands in for it.</summary>
    internal bool OnlyReducesRisk => ReduceOnly || (Trigger is not null && IsSpotSell);

    /// <summary>Whether it is a market order that gets its limit from the book when it is sent.</summary>
    internal bool IsPricedWhenSent => Type == OrderType.Market && StartsAtOnce;

    internal bool IsSpotSell => Side == Side.Sell && SpotPairs.IsSpot(TradingPair);

    /// <summary>Whether the order meets the book as soon as it arrives, with no trigger or schedule.</summary>
    internal bool StartsAtOnce => Trigger is null && Twap is null;

    /// <summary>Whether what cannot trade at once is dropped.</summary>
    internal bool NeverRests => Type is OrderType.ImmediateOrCancel or OrderType.Market;

    /// <summary>The trigger price, if the order will meet the book only once the market is there. One that fires at once has none.</summary>
    internal decimal? AwaitedPrice(decimal mark) => Trigger is { } trigger && !trigger.IsReached(Side, mark) ? trigger.Price : null;
}
