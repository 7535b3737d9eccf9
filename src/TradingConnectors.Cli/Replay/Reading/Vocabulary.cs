using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>The words that a scenario has for the engine's enumerations.</summary>
internal static class Vocabulary
{
    public static NameTable<OrderSide> Sides { get; } = new("side") { ["buy"] = OrderSide.Buy, ["sell"] = OrderSide.Sell };

    public static NameTable<OrderKind> Kinds { get; } = new("kind")
    {
        ["shortTerm"] = OrderKind.ShortTerm,
        ["longTerm"] = OrderKind.LongTerm,
        ["conditional"] = OrderKind.Conditional,
        ["twap"] = OrderKind.Twap,
    };

    public static NameTable<TimeInForce> TimesInForce { get; } = new("time in force")
    {
        ["none"] = TimeInForce.None,
        ["ioc"] = TimeInForce.ImmediateOrCancel,
        ["postOnly"] = TimeInForce.PostOnly,
        ["fillOrKill"] = TimeInForce.FillOrKill,
    };

    public static NameTable<ConditionType> Conditions { get; } = new("condition")
    {
        ["stopLoss"] = ConditionType.StopLoss,
        ["takeProfit"] = ConditionType.TakeProfit,
    };

    public static NameTable<MarketStatus> Statuses { get; } = new("status")
    {
        ["active"] = MarketStatus.Active,
        ["initializing"] = MarketStatus.Initializing,
        ["finalSettlement"] = MarketStatus.FinalSettlement,
    };
}
