using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Reads what the venue has to know of the exchange and of its account, if it has one: at the start, whenever the connector asks
/// for the rules, and in the background whatever has failed. Only the first dex's markets are indispensable.
/// </summary>
internal sealed class SessionSetup(MarketDirectory markets, AccountSetup? account, ExchangeClock clock, Gaps gaps)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(30);

    private volatile bool _areDexesFollowed;
    private volatile string? _lateFault;

    /// <exception cref="VenueSetupException">The options are wrong.</exception>
    public async Task<IReadOnlyList<TradingRule>> StartAsync(CancellationToken cancellationToken)
    {
        await IfAccount(steps => steps.CheckAddressesAsync(cancellationToken)).ConfigureAwait(false);
        await Task.WhenAll(IfAccount(steps => steps.ReadModeAndLimitsAsync(cancellationToken)), ReadDexesAsync(cancellationToken), clock.RefreshAsync(cancellationToken))
            .ConfigureAwait(false);
        await IfAccount(steps => steps.FindFundsAsync(cancellationToken)).ConfigureAwait(false);
        return await markets.LoadAsync(cancellationToken).ConfigureAwait(false);
    }

    public async Task<IReadOnlyList<TradingRule>> ReloadAsync(CancellationToken cancellationToken)
    {
        if (account?.TakeUrgentDexes() is { Count: > 0 } urgent)
        {
            // A close may be waiting, so this read goes first and uses the rate limit reserved for exits. The connector then asks for the other markets.
            var rules = await markets.LoadAsync(urgent, RequestPriority.Cancel, cancellationToken).ConfigureAwait(false);
            markets.Changed?.Invoke();
            return rules;
        }

        await Task.WhenAll(IfAccount(steps => steps.ReadModeAsync(cancellationToken)), TryListDexesAsync(cancellationToken)).ConfigureAwait(false);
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
        await IfAccount(steps => steps.RefreshAsync(cancellationToken)).ConfigureAwait(false);
        await markets.RetryAsync(cancellationToken).ConfigureAwait(false);
        if (_lateFault is not null)
        {
            return;
        }

        if (!_areDexesFollowed)
        {
            await ReadDexesAsync(cancellationToken).ConfigureAwait(false);
            await IfAccount(steps => steps.FindFundsAsync(cancellationToken)).ConfigureAwait(false);
            await markets.LearnDexesAsync(cancellationToken).ConfigureAwait(false);
        }

        await IfAccount(steps => steps.CheckAddressesAsync(cancellationToken)).ConfigureAwait(false);
    }

    private Task IfAccount(Func<AccountSetup, Task> step) => account is null ? Task.CompletedTask : step(account);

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
