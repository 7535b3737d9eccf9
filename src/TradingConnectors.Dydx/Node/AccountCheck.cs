namespace TradingConnectors.Dydx;

/// <summary>Finds at the start what would otherwise make the node refuse every signature.</summary>
internal static class AccountCheck
{
    /// <summary>Returns the signer for the account.</summary>
    /// <exception cref="VenueSetupException">The chain, the account or the authenticator is not what the options say.</exception>
    public static async Task<TransactionSigner> RunAsync(VenueSettings settings, NodeClient node, CancellationToken cancellationToken)
    {
        var (chainId, owner) = (settings.Endpoints.ChainId, settings.Subaccount.Owner);
        var header = await node.GetLatestBlockAsync(cancellationToken).ConfigureAwait(false);
        if (header.ChainId != chainId)
        {
            throw new VenueSetupException(
                $"The node at {settings.Endpoints.Node.Authority} is on the chain '{Transport.Causes.Quote(header.ChainId)}', but DydxOptions.Network asks for {chainId}.");
        }

        var account = await node.GetAccountAsync(owner, cancellationToken).ConfigureAwait(false) ?? throw new VenueSetupException(
            $"The address {owner} has no account on {chainId}: deposit to it first or, if the key is a permissioned one, set AccountAddress and AuthenticatorId.");
        if (settings.Authenticator is { } id && !(await node.GetAuthenticatorsAsync(owner, cancellationToken).ConfigureAwait(false)).Contains(id))
        {
            throw new VenueSetupException(FormattableString.Invariant($"The account {owner} has no authenticator {id} on {chainId}."));
        }

        return new TransactionSigner(settings.Key, chainId, account.AccountNumber, settings.Authenticator);
    }
}
