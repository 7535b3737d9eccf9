namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An account's holding of one token.</summary>
internal sealed class SpotBalance
{
    public decimal Total { get; set; }

    /// <summary>The part of the total that resting orders would spend.</summary>
    public decimal Hold { get; set; }

    /// <summary>What was paid for the holding. The starting balance cost nothing.</summary>
    public decimal Cost { get; set; }

    public decimal Available => Total - Hold;
}
