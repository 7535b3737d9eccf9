using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>What an action is for, which decides whose share of each limit it draws on.</summary>
internal enum ActionKind
{
    /// <summary>An order that may add risk, or a change of leverage or margin.</summary>
    Ordinary,

    /// <summary>Orders that can only take risk away.</summary>
    Exit,

    Cancel,

    /// <summary>The dead-man switch, or a noop.</summary>
    Housekeeping,
}

/// <summary>An action as the exchange's limits see it. Each item of a batch counts against the account's allowance.</summary>
internal readonly record struct ActionCost(ActionKind Kind, int Items = 1)
{
    public RequestPriority Priority => Kind == ActionKind.Ordinary ? RequestPriority.Trading : RequestPriority.Cancel;

    public static ActionCost Of(IReadOnlyList<InFlightOrder> orders) => new(orders.All(IsExit) ? ActionKind.Exit : ActionKind.Ordinary, orders.Count);

    // Spot has no reduce-only flag, so there a sell with a trigger is the protective order.
    public static bool IsExit(InFlightOrder order) => order.ReduceOnly || (order is { Trigger: not null, Side: Side.Sell } && MarketNames.IsSpot(order.TradingPair));
}
