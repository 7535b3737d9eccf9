namespace TradingConnectors;

/// <summary>Makes an order wait on the exchange until the price reaches a level. It needs no running bot to fire.</summary>
public sealed record OrderTrigger
{
    /// <summary>Which way the price has to move.</summary>
    public required TriggerKind Kind { get; init; }

    /// <summary>The level. It is rounded as the order's limit is: down for a buy, up for a sell.</summary>
    public required decimal Price { get; init; }

    /// <summary>A stop-loss at this level.</summary>
    public static OrderTrigger StopLoss(decimal price) => new() { Kind = TriggerKind.StopLoss, Price = price };

    /// <summary>A take-profit at this level.</summary>
    public static OrderTrigger TakeProfit(decimal price) => new() { Kind = TriggerKind.TakeProfit, Price = price };

    internal bool IsReached(Side side, decimal mark) => (Kind == TriggerKind.StopLoss) == (side == Side.Buy) ? mark >= Price : mark <= Price;
}
