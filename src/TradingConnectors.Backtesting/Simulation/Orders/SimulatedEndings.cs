using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Why the simulated exchange ends an order, as a code and a sentence.</summary>
internal static class SimulatedEndings
{
    public static Refusal Cancelled { get; } = new(EndReason.CancelRequested, "The order was cancelled.");

    public static Refusal Expired { get; } = new(EndReason.Expired, "The order's lifetime passed.");

    public static Refusal TwapExpired { get; } = new(EndReason.Expired, "The TWAP ran out of time.");

    public static Refusal Liquidated { get; } = new(EndReason.InsufficientFunds, "The account fell below its maintenance margin, and was liquidated.");

    public static Refusal NothingToReplace { get; } = new(EndReason.InvalidOrder, "The order had ended before its modification arrived.");

    public static Refusal EntryEnded { get; } = new(EndReason.Exchange, "The entry that the exit was attached to ended without filling completely.");

    public static Refusal OtherExitFilled { get; } = new(EndReason.Exchange, "The entry's other exit has filled.");

    public static Refusal TooManyOrders { get; } = new(EndReason.OpenOrderLimit, "The simulated exchange holds at most 1,000 open orders.");

    public static Refusal NeverArrived { get; } = new(EndReason.NeverArrived, "The order never reached the exchange, and can no longer run.");

    /// <summary>Null for an order that has filled.</summary>
    public static Refusal? Of(MatchEnd end, SimulatedMarket market) => end switch
    {
        MatchEnd.Filled => null,
        MatchEnd.ImmediateOrCancel when market is { LacksBook: true, Matcher.Book.Asks.Count: 0 } =>
            new(EndReason.ImmediateOrCancel, "The order found nothing to trade with, because the data's candle for that time is empty or missing."),
        MatchEnd.ImmediateOrCancel => new(EndReason.ImmediateOrCancel, "The rest of the order could not trade at once."),
        MatchEnd.PostOnly => new(EndReason.PostOnlyWouldCross, "The post-only order would have traded when it arrived."),
        MatchEnd.SelfTrade => new(EndReason.SelfTrade, "Another order of the account would have traded with it."),
        MatchEnd.ReduceOnly => new(EndReason.ReduceOnly, "The order was reduce-only, and no position was left to reduce."),
        MatchEnd.NoBook => new(EndReason.MarketClosed, $"The simulated exchange had no book of {market.TradingPair}: its data has a gap, or has not begun."),
        _ => Cancelled,
    };
}
