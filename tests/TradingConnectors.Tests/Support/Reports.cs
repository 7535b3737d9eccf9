using TradingConnectors.Venues;

namespace TradingConnectors.Tests.Support;

/// <summary>What the scripted exchange says. Its n-th order has the wire id wn and the exchange id xwn.</summary>
internal static class Reports
{
    public const string Pair = "ETH-USD";

    public static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static ExchangeOrderId IdOf(string wireId) => new($"x{wireId}");

    public static OrderRequest Limit(decimal amount = 1) => new() { TradingPair = Pair, Side = Side.Buy, Amount = amount, Price = 3000 };

    public static OrderRequest Ioc(decimal amount = 1) => Limit(amount) with { Type = OrderType.ImmediateOrCancel };

    public static OrderRequest Stop(decimal amount = 1) => Limit(amount) with { Type = OrderType.Market, Price = null, Trigger = OrderTrigger.StopLoss(3100) };

    public static OrderRequest Twap(decimal amount = 1) =>
        Limit(amount) with { Type = OrderType.Market, Price = null, Twap = new() { Duration = TimeSpan.FromMinutes(5) } };

    public static FundingReport Payment(double minutes) =>
        new() { TradingPair = Pair, Amount = -0.0375m, Asset = "USDC", Rate = 0.0000125m, PositionAmount = 1, Timestamp = Start.AddMinutes(minutes) };

    public static OrderReport Open(string wireId = "w1") => Status(ReportedStatus.Open, wireId);

    public static OrderReport Status(ReportedStatus status, string wireId = "w1") =>
        new() { TradingPair = Pair, Status = status, WireId = wireId, ExchangeOrderId = IdOf(wireId) };

    public static OrderReport Cancelled(decimal remaining, string wireId = "w1") =>
        Status(ReportedStatus.Cancelled, wireId) with { RemainingAmount = remaining, Reason = EndReason.CancelRequested };

    public static OrderReport NeverArrived(string wireId = "w1") =>
        Status(ReportedStatus.Rejected, wireId) with { ExchangeOrderId = null, Reason = EndReason.NeverArrived };

    /// <summary>An open order that was placed elsewhere.</summary>
    public static OrderReport Stranger(decimal amount, decimal remaining) =>
        Open("stranger") with { WireId = null, Terms = Limit(amount), RemainingAmount = remaining };

    /// <summary>A fill that names its order only by the exchange's id.</summary>
    public static FillReport Fill(string tradeId, decimal amount, string wireId = "w1") => new()
    {
        TradeId = tradeId,
        TradingPair = Pair,
        Side = Side.Buy,
        Price = 3000,
        Amount = amount,
        Fee = 0.5m,
        FeeCurrency = "USDC",
        Liquidity = Liquidity.Maker,
        Timestamp = Start.AddMilliseconds(1),
        ExchangeOrderId = IdOf(wireId),
    };

    public static OrderBook Book(decimal? bid, decimal? ask) => new()
    {
        TradingPair = Pair,
        Bids = bid is { } b ? [new BookLevel { Price = b, Amount = 10 }] : [],
        Asks = ask is { } a ? [new BookLevel { Price = a, Amount = 10 }] : [],
        Timestamp = Start,
    };
}
