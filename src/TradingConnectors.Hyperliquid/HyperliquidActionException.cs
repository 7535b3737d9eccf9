namespace TradingConnectors.Hyperliquid;

/// <summary>A change of leverage or margin was refused, or could not be confirmed. The message keeps the exchange's own words.</summary>
public sealed class HyperliquidActionException : ConnectorException
{
    internal HyperliquidActionException(string message, bool mayHaveRun)
        : base(message, null)
    {
        MayHaveRun = mayHaveRun;
    }

    /// <summary>Whether the change may have been made all the same, at most once. If false, it was not made and never will be.</summary>
    public bool MayHaveRun { get; }
}
