using static TradingConnectors.Decimals;

namespace TradingConnectors.State;

/// <summary>The sentences of risk refusals. Each names its limit and the figures.</summary>
internal static class RiskRefusals
{
    public static Refusal Halted { get; } = new(EndReason.Halted, "The order was not sent, because trading is halted.");

    public static Refusal ReduceOnlyMode(string? cause) =>
        new(EndReason.ReduceOnlyMode, $"The order was not sent: in reduce-only mode only reduce-only orders and spot sells go out. {cause}".TrimEnd());

    public static Refusal Rate(string option, int limit) => new(EndReason.OrderRateLimit, $"The order was not sent, because it would exceed the {option} of {Text(limit)}.");

    public static Refusal Amount(string pair, decimal amount, decimal limit) =>
        new(EndReason.OrderAmountLimit, $"The amount {Text(amount)} is above the MaxOrderAmount of {Text(limit)} on {pair}.");

    public static Refusal Notional(string pair, decimal amount, decimal price, decimal limit) =>
        new(EndReason.OrderNotionalLimit, $"The order is worth {Text(amount * price)} ({Text(amount)} at {Text(price)}), above the MaxOrderNotional of {Text(limit)} on {pair}.");

    public static Refusal Position(OrderRequest terms, decimal held, decimal open, decimal limit) => new(
        EndReason.PositionLimit,
        $"The position could reach {Text(held + open + terms.Amount)} {(terms.Side == Side.Buy ? "long" : "short")} ({Text(held)} held, {Text(open)} in open orders "
        + $"and {Text(terms.Amount)} in this one), above the MaxPosition of {Text(limit)} on {terms.TradingPair}.");

    public static Refusal OpenOrders(string scope, int open, int limit) =>
        new(EndReason.OpenOrderLimit, $"The order would make {Text(open + 1)} open orders, above the MaxOpenOrders of {Text(limit)} on {scope}.");

    public static Refusal NoSlot(int limit, int open, int kept) => new(
        EndReason.OpenOrderLimit,
        $"The account has too many open orders: the exchange allows {Text(limit)}, with {Text(open)} open and {Text(kept)} kept for the stop-losses of open positions.");

    public static Refusal Band(string pair, decimal price, string centreName, decimal centre, decimal band) => new(
        EndReason.PriceBand,
        $"The price {Text(price)} is outside the PriceBand of {Text(band)} on {pair}, which allows {Text(centre * (1 - band))} to {Text(centre * (1 + band))} "
        + $"around the {centreName} of {Text(centre)}.");

    public static Refusal NoMark(PairExposure market, string cause) => new(
        EndReason.NoMarkPrice,
        $"The order was not sent, because {market.Limits.OptionNeedingMark} needs the mark price of {market.Pair}. {cause}");
}
