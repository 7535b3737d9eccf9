namespace TradingConnectors.Cli;

/// <summary>The exchange and the network that a command line names.</summary>
/// <param name="Venue">hyperliquid, dydx or local.</param>
/// <param name="Sandbox">The sandbox's address, if that is the network.</param>
/// <param name="IsMainnet">Whether the network is the mainnet.</param>
internal sealed record VenueChoice(string Venue, Uri? Sandbox, bool IsMainnet)
{
    /// <summary>Checks the values of <c>--venue</c>, <c>--sandbox</c>, <c>--testnet</c> and <c>--mainnet</c>. No error quotes one, because it may be a key.</summary>
    public static VenueChoice Of(string? name, string? address, bool isTestnet, bool isMainnet)
    {
        var venue = name?.ToLowerInvariant();
        var networks = new[] { address is not null, isTestnet, isMainnet }.Count(isChosen => isChosen);
        CommandException.Require(venue is "hyperliquid" or "dydx" or "local", "Give --venue hyperliquid, --venue dydx or --venue local.");
        CommandException.Require(venue != "local" || networks == 0, "--sandbox, --testnet and --mainnet need a network venue, such as --venue hyperliquid.");
        CommandException.Require(venue == "local" || networks == 1, $"--venue {venue} needs exactly one of --sandbox URL, --testnet and --mainnet.");

        var sandbox = Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;
        CommandException.Require(address is null || sandbox is not null, "--sandbox takes an address like http://127.0.0.1:8080.");
        return new VenueChoice(venue!, sandbox, isMainnet);
    }
}
