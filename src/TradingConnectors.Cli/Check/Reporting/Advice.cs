namespace TradingConnectors.Cli;

/// <summary>What to do, where several checks say the same.</summary>
internal static class Advice
{
    public const string TryAgain = "Run this again; if it stays so, add --capture FILE and send the file with a bug report.";

    public const string Report = "Update TradingConnectors; if it stays so, add --capture FILE and send the file with a bug report.";

    public const string Network = "Check this machine's network, firewall and proxy, and the exchange's status page.";
}
