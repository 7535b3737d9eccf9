using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads an account's balances and positions.</summary>
internal sealed class BalanceQueries(RestClient rest, Holdings holdings, ExchangeClock clock, string user, Gaps gaps)
{
    /// <summary>Reads whether the account keeps one balance for spot and every dex.</summary>
    public async Task ReadModeAsync(CancellationToken cancellationToken) => holdings.IsUnified = await rest.QueryAsync(
        new InfoRequest("userAbstraction") { User = user },
        mode => mode.Text() is "unifiedAccount" or "portfolioMargin",
        cancellationToken).ConfigureAwait(false);

    public Task<DexState> ReadDexAsync(string dex, CancellationToken cancellationToken) => rest.QueryAsync(
        new InfoRequest("clearinghouseState") { User = user, Dex = dex },
        state => BalanceTranslator.Dex(state, clock.Now, clock.Present),
        cancellationToken);

    /// <summary>Reads spot and the given dexes, of which the first gives the time.</summary>
    public async Task<AccountReport> ReadAsync(IReadOnlyList<string> dexes, CancellationToken cancellationToken)
    {
        var spotFrames = holdings.SpotFrames;
        var spot = rest.QueryAsync(new InfoRequest("spotClearinghouseState") { User = user }, state => BalanceTranslator.Spot(state, gaps), cancellationToken);
        var states = Task.WhenAll(dexes.Select(dex => ReadDexAsync(dex, cancellationToken)));
        await Task.WhenAll(spot, states).ConfigureAwait(false);
        return holdings.Queried(dexes.Zip(await states.ConfigureAwait(false)).ToDictionary(), await spot.ConfigureAwait(false), spotFrames);
    }
}
