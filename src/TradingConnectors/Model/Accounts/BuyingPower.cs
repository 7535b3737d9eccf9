namespace TradingConnectors;

/// <summary>How much the account could trade in one market at one moment. It is advice: it reserves nothing, and ignores the risk limits.</summary>
public sealed record BuyingPower
{
    internal BuyingPower(string tradingPair, string asset)
    {
        TradingPair = tradingPair;
        Asset = asset;
    }

    /// <summary>The market.</summary>
    public string TradingPair { get; }

    /// <summary>The balance that backs a position in it, or pays for a spot buy.</summary>
    public string Asset { get; }

    /// <summary>The value of a new position that the free collateral can back, in <see cref="Asset"/> and before fees. On spot it is the available balance.</summary>
    public decimal Notional { get; internal init; }

    /// <summary>
    /// The largest market buy that the account can afford, rounded to the market's step. It allows for the position, the open
    /// orders, the fee and <see cref="ConnectorOptions.MaxSlippage"/>. Zero if even the smallest order is too much.
    /// </summary>
    public decimal MaxBuyAmount { get; internal init; }

    /// <summary>The same for a market sell.</summary>
    public decimal MaxSellAmount { get; internal init; }

    /// <summary>When the balance that this is worked out from was true, by the exchange's clock.</summary>
    public DateTimeOffset Timestamp { get; internal init; }
}
