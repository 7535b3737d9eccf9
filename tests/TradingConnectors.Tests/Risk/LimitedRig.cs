namespace TradingConnectors.Tests;

/// <summary>Rigs with risk limits. The scripted mark is 3000.</summary>
internal static class LimitedRig
{
    public const string Spot = "PURR/USDC";

    public static Rig With(RiskOptions risk, ScriptedVenue? venue = null) => new(options => options.Risk = risk, venue);

    public static Rig With(PairLimits limits, ScriptedVenue? venue = null) => With(Of(limits), venue);

    public static RiskOptions Of(PairLimits limits)
    {
        limits.TradingPair = limits.TradingPair is "" ? Pair : limits.TradingPair;
        return new RiskOptions { PairLimits = [limits] };
    }

    public static ScriptedVenue Holding(decimal position) => new() { Positions = { new Position { TradingPair = Pair, Amount = position, EntryPrice = 3000 } } };

    public static ScriptedVenue WithSpot(decimal held) => new()
    {
        Rules = { new() { TradingPair = Spot, PriceTick = 1, AmountStep = 1 }, new() { TradingPair = "PURR/USDH", PriceTick = 1, AmountStep = 1 } },
        Balances = { new Balance { Asset = "PURR", Total = held, Available = held } },
    };

    public static OrderRequest Sell(decimal amount = 1) => Limit(amount) with { Side = Side.Sell };

    /// <summary>A reduce-only market sell.</summary>
    public static OrderRequest Close(decimal amount = 1) => Market(amount) with { Side = Side.Sell, ReduceOnly = true };

    /// <summary>A stop-loss for a long position.</summary>
    public static OrderRequest Protection(decimal amount = 1) => Close(amount) with { Trigger = OrderTrigger.StopLoss(2900) };

    public static OrderRequest Market(decimal amount = 1) => Limit(amount) with { Type = OrderType.Market, Price = null };

    /// <summary>Places an order and says why it failed; null if it went out.</summary>
    public static EndReason? Try(this Rig rig, OrderRequest request) => rig.Order(rig.Place(request)).EndReason;

    public static void Mark(this Rig rig, decimal price) => rig.Venue.Feed.Report(new MarketPrices { TradingPair = Pair, MarkPrice = price });
}
