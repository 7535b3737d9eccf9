using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Reads what the venue has to know of the account and the exchange: at the start, whenever the connector asks for the rules,
/// and in the background whatever has failed. Only the first dex's markets are indispensable.
/// </summary>
internal sealed class AccountSetup(
    MarketDirectory markets, AccountLimits limits, NewHoldings newHoldings, AddressCheck addresses, BalanceQueries balances, DexSurvey survey, ExchangeClock clock, Gaps gaps)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(30);

    private volatile bool _areAddressesChecked;
    private volatile bool _areDexesFollowed;
    private volatile string? _lateFault;

    /// <exception cref="VenueSetupException">The options are wrong.</exception>
    public async Task<IReadOnlyList<TradingRule>> StartAsync(CancellationToken cancellationToken)
    {
        await CheckAddressesAsync(cancellationToken).ConfigureAwait(false);
        await Task.WhenAll(balances.ReadModeAsync(cancellationToken), ReadDexesAsync(cancellationToken), limits.ReadAsync(cancellationToken), clock.RefreshAsync(cancellationToken))
            .ConfigureAwait(false);
        await survey.FindFundsAsync(cancellationToken).ConfigureAwait(false);
        return await markets.LoadAsync(cancellationToken).ConfigureAwait(false);
    }

    public async Task<IReadOnlyList<TradingRule>> ReloadAsync(CancellationToken cancellationToken)
    {
        if (newHoldings.TakeDexes() is { Count: > 0 } urgent)
        {
            // A close may be waiting, so this read goes first and uses the rate limit reserved for exits. The connector then asks for the other markets.
            var rules = await markets.LoadAsync(urgent, RequestPriority.Cancel, cancellationToken).ConfigureAwait(false);
            markets.Changed?.Invoke();
            return rules;
        }

        await Task.WhenAll(balances.ReadModeAsync(cancellationToken), TryListDexesAsync(cancellationToken)).ConfigureAwait(false);
        return await markets.LoadAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <exception cref="VenueSetupException">A check that could not be made at the start has found the options wrong.</exception>
    public void RequireNoFault()
    {
        if (_lateFault is { } fault)
        {
            throw new VenueSetupException(fault);
        }
    }

    public async Task KeepAsync(TimeProvider time, Action onFault, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(RetryInterval, time);
        while (await timer.WaitForNextTickAsync(stop).ConfigureAwait(false))
        {
            try
            {
                await CatchUpAsync(stop).ConfigureAwait(false);
            }
            catch (VenueSetupException fault)
            {
                _lateFault = fault.Message;
                onFault();
            }
        }
    }

    private async Task CatchUpAsync(CancellationToken cancellationToken)
    {
        await limits.RefreshAsync(cancellationToken).ConfigureAwait(false);
        await markets.RetryAsync(cancellationToken).ConfigureAwait(false);
        if (balances.IsModeUnread)
        {
            await balances.ReadModeAsync(cancellationToken).ConfigureAwait(false);
        }

        if (_lateFault is null && !_areDexesFollowed)
        {
            await ReadDexesAsync(cancellationToken).ConfigureAwait(false);
            await survey.FindFundsAsync(cancellationToken).ConfigureAwait(false);
            await markets.LearnDexesAsync(cancellationToken).ConfigureAwait(false);
        }

        if (_lateFault is null)
        {
            await CheckAddressesAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task CheckAddressesAsync(CancellationToken cancellationToken) => _areAddressesChecked =
        _areAddressesChecked || await gaps.TryAsync("the roles of the addresses", "userRole", () => addresses.RunAsync(cancellationToken)).ConfigureAwait(false);

    private Task<bool> TryListDexesAsync(CancellationToken cancellationToken) =>
        gaps.TryAsync("the list of dexes", "perpDexs", () => markets.Dexes.LoadAsync(RequestPriority.Background, cancellationToken));

    private async Task ReadDexesAsync(CancellationToken cancellationToken)
    {
        if (await TryListDexesAsync(cancellationToken).ConfigureAwait(false))
        {
            markets.Dexes.FollowConfigured();
            _areDexesFollowed = true;
        }
    }
}
