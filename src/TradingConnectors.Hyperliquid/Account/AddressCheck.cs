using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Finds addresses that are mixed up. The exchange gives no error for them: orders go to whichever account the key signs
/// for, and queries about any other address come back empty.
/// </summary>
internal sealed class AddressCheck(RestClient rest, VenueSettings settings, ILogger logger)
{
    private readonly Dictionary<string, Role> _roles = [];

    /// <exception cref="VenueSetupException">The options do not describe one account that can be watched, or that the key can trade.</exception>
    public Task RunAsync(CancellationToken cancellationToken) =>
        settings.Access == AccountAccess.Trading ? CheckTradedAsync(cancellationToken) : CheckWatchedAsync(cancellationToken);

    private static string ApiWalletFault(Role wallet) =>
        $"{wallet.Address} is an API wallet, which has no orders or positions of its own. Set AccountAddress to {wallet.Owner}, the account that it signs for.";

    private async Task CheckWatchedAsync(CancellationToken cancellationToken)
    {
        var user = await RoleOfAsync(settings.User, cancellationToken).ConfigureAwait(false);
        if (user.Kind == "agent")
        {
            throw new VenueSetupException(ApiWalletFault(user));
        }

        if (user.Kind == "missing")
        {
            logger.AccountUnknown(user.Address, settings.Network);
        }
    }

    private async Task CheckTradedAsync(CancellationToken cancellationToken)
    {
        var signer = await RoleOfAsync(settings.Key.EthereumAddress, cancellationToken).ConfigureAwait(false);
        var user = await RoleOfAsync(settings.User, cancellationToken).ConfigureAwait(false);
        var owner = signer is { Kind: "agent", Owner: { } approver } ? approver : signer.Address;
        if ((settings.Vault is null ? AccountFault(signer, user, owner) : VaultFault(user, owner)) is { } fault)
        {
            throw new VenueSetupException(fault);
        }

        if (signer.Kind == "missing")
        {
            logger.SignerUnknown(signer.Address, settings.Network);
        }
    }

    private string? AccountFault(Role signer, Role user, string owner) => user switch
    {
        { Kind: "agent" } => ApiWalletFault(user),
        _ when user.Address == owner => null,
        { Kind: "vault" or "subAccount" } => $"AccountAddress {user.Address} is a vault or a sub-account, which orders reach only if it is given as VaultAddress.",
        _ when signer.Kind == "agent" => $"The key is an API wallet of {owner}, so its orders would go there and not to AccountAddress {user.Address}.",
        _ => $"The key's address {signer.Address} is neither AccountAddress {user.Address} nor an API wallet that it has approved on {settings.Network}.",
    };

    private string? VaultFault(Role vault, string owner) => vault switch
    {
        { Kind: "user" or "agent" or "missing" } =>
            $"VaultAddress {vault.Address} is neither a vault nor a sub-account on {settings.Network}. An API wallet's account goes in AccountAddress.",
        { Kind: "subAccount", Owner: { } master } when master != owner && vault.Address != owner =>
            $"VaultAddress {vault.Address} is a sub-account of {master}, and the key signs for {owner}.",
        _ => null,
    };

    // This is the dearest query there is, so a start that is tried again does not repeat it.
    private async Task<Role> RoleOfAsync(string address, CancellationToken cancellationToken)
    {
        if (!_roles.TryGetValue(address, out var role))
        {
            _roles[address] = role = await rest.QueryAsync(new InfoRequest("userRole") { User = address }, answer => Role.Read(address, answer), cancellationToken).ConfigureAwait(false);
        }

        return role;
    }

    /// <summary>What an address is, and whose, if it is an API wallet or a sub-account.</summary>
    private sealed record Role(string Address, string Kind, string? Owner)
    {
        public static Role Read(string address, JsonElement answer) => new(
            address,
            answer.Field("role").Text() ?? throw new JsonException("It names no role."),
            (answer.Field("data").Field("user").Text() ?? answer.Field("data").Field("master").Text()) is { } owner ? Causes.Quote(owner).ToLowerInvariant() : null);
    }
}
