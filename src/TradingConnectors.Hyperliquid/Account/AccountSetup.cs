namespace TradingConnectors.Hyperliquid;

/// <summary>The steps of a <see cref="SessionSetup"/> that are about the account. Trading can go on without any of them.</summary>
internal sealed class AccountSetup(AccountLimits limits, NewHoldings newHoldings, AddressCheck addresses, BalanceQueries balances, DexSurvey survey, Gaps gaps)
{
    private volatile bool _areAddressesChecked;

    /// <inheritdoc cref="NewHoldings.TakeDexes"/>
    public List<string> TakeUrgentDexes() => newHoldings.TakeDexes();

    /// <exception cref="VenueSetupException">The options are wrong.</exception>
    public async Task CheckAddressesAsync(CancellationToken cancellationToken) => _areAddressesChecked =
        _areAddressesChecked || await gaps.TryAsync("the roles of the addresses", "userRole", () => addresses.RunAsync(cancellationToken)).ConfigureAwait(false);

    public Task ReadModeAndLimitsAsync(CancellationToken cancellationToken) => Task.WhenAll(balances.ReadModeAsync(cancellationToken), limits.ReadAsync(cancellationToken));

    public Task ReadModeAsync(CancellationToken cancellationToken) => balances.ReadModeAsync(cancellationToken);

    public Task FindFundsAsync(CancellationToken cancellationToken) => survey.FindFundsAsync(cancellationToken);

    /// <summary>Reads the limits if that is due, and the mode if it could not be read.</summary>
    public async Task RefreshAsync(CancellationToken cancellationToken)
    {
        await limits.RefreshAsync(cancellationToken).ConfigureAwait(false);
        if (balances.IsModeUnread)
        {
            await balances.ReadModeAsync(cancellationToken).ConfigureAwait(false);
        }
    }
}
