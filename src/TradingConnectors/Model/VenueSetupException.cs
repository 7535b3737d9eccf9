namespace TradingConnectors;

/// <summary>A start failed because the venue's options or account are wrong, which no other attempt would mend.</summary>
public sealed class VenueSetupException : ConnectorException
{
    /// <summary>Takes one sentence that names the mistake.</summary>
    public VenueSetupException(string message)
        : base(message, null)
    {
    }
}
