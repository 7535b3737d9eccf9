namespace TradingConnectors.Hosting;

/// <summary>Settings of a strategy in a host. It logs to the host's logger.</summary>
public sealed class HostedStrategyOptions : StrategyOptions
{
    /// <summary>The keys of its connectors in the configuration, in the order in which it gets them. The default is the host's only connector.</summary>
    public IReadOnlyList<string> Connectors { get; set; } = [];
}
