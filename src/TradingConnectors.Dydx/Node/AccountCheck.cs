using Microsoft.Extensions.Logging;

namespace TradingConnectors.Dydx;

/// <summary>Finds at the start what would otherwise make the node refuse every signature, or leave nothing to watch.</summary>
internal static class AccountCheck
{
    /// <summary>A watched address that has no account would look idle for ever, and is most likely on another network.</summary>
    /// <exception cref="VenueSetupException">The chain or the account is not what the options say.</exception>
    public static async Task RequireWatchedAsync(VenueSettings settings, NodePool nodes, CancellationToken cancellationToken)
    {
        var owner = settings.Subaccount.Owner;
        if (await nodes.ReadAsync(NodeCall.Inquiry, node => node.GetAccountAsync(owner, cancellationToken), cancellationToken).ConfigureAwait(false) is null)
        {
            throw new VenueSetupException($"The address {owner} has no account on {settings.Endpoints.ChainId}. Check DydxOptions.AccountAddress and Network.");
        }
    }

    /// <summary>Returns the signer for the account.</summary>
    /// <exception cref="VenueSetupException">The chain, the account or the authenticator is not what the options say.</exception>
    public static async Task<TransactionSigner> RunAsync(VenueSettings settings, NodePool nodes, ILogger logger, CancellationToken cancellationToken)
    {
        var (chainId, owner) = (settings.Endpoints.ChainId, settings.Subaccount.Owner);
        var account = await nodes.ReadAsync(NodeCall.Inquiry, node => node.GetAccountAsync(owner, cancellationToken), cancellationToken).ConfigureAwait(false)
            ?? throw new VenueSetupException(
                $"The address {owner} has no account on {chainId}: deposit to it first or, if the key is a permissioned one, set AccountAddress and AuthenticatorId.");

        try
        {
            if (settings.Authenticator is { } id
                && !(await nodes.ReadAsync(NodeCall.Optional, node => node.GetAuthenticatorsAsync(owner, cancellationToken), cancellationToken).ConfigureAwait(false)).Contains(id))
            {
                throw new VenueSetupException(FormattableString.Invariant($"The account {owner} has no authenticator {id} on {chainId}."));
            }
        }
        catch (IOException exception)
        {
            // The first order shows the same.
            logger.GoesOnWithout("check the authenticator", exception.Message);
        }

        return new TransactionSigner(settings.Key, chainId, account.AccountNumber, settings.Authenticator);
    }
}
