using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Reads equity and margin. Each balance backs its own positions and no others: in a standard account those of one dex, and in a
/// unified account those of every dex with that token. A part that cannot be read fails the query.
/// </summary>
internal sealed class SummaryQueries(RestClient rest, MarketDirectory markets, Holdings holdings, ExchangeClock clock, Attempts attempts, string user)
{
    /// <summary>The figures of the first dex's balance, with the positions of every followed dex.</summary>
    public async Task<AccountSummary> ReadAsync(CancellationToken cancellationToken)
    {
        await markets.LearnDexesAsync(cancellationToken).ConfigureAwait(false);
        var summaries = await ReadAsync(markets.Dexes.Followed, cancellationToken).ConfigureAwait(false);
        return summaries[0] with { Positions = [.. summaries.SelectMany(summary => summary.Positions)] };
    }

    /// <summary>The figures and the positions of the balance that backs a builder's dex.</summary>
    /// <exception cref="ArgumentException">The dex is not followed.</exception>
    /// <exception cref="ConnectorException">They could not be read.</exception>
    public async Task<AccountSummary> ReadDexAsync(string name, CancellationToken cancellationToken)
    {
        var followed = markets.Dexes.Followed;
        if (markets.Dexes.Find(name) is not { } dex || !followed.Contains(dex))
        {
            throw new ArgumentException($"The venue follows no dex '{Causes.Quote(name)}'. HyperliquidOptions.BuilderDexes has to name it.");
        }

        try
        {
            var sharing = followed.Where(other => holdings.NameOfCollateral(other) == holdings.NameOfCollateral(dex)).ToList();
            return (await attempts.BoundAsync("clearinghouseState", token => ReadAsync(sharing, token), cancellationToken).ConfigureAwait(false))[0];
        }
        catch (HttpRequestException exception)
        {
            throw new UnreadException($"The summary of the dex {dex} could not be read: {exception.Message}", exception);
        }
    }

    /// <summary>One summary for each balance that backs these dexes, in their order.</summary>
    private async Task<List<AccountSummary>> ReadAsync(IReadOnlyList<string> dexes, CancellationToken cancellationToken)
    {
        if (dexes.FirstOrDefault(dex => markets.Names.CollateralOf(dex) is null) is { } unnamed)
        {
            throw new HttpRequestException($"The collateral of the dex {Causes.Quote(unnamed)} is not known until its markets can be read. {markets.FaultOf(unnamed)}".TrimEnd());
        }

        var assets = dexes.Select(holdings.NameOfCollateral).ToList();
        var readingTokens = ReadUnifiedBalancesAsync(cancellationToken);
        var readingDexes = Task.WhenAll(dexes.Select(dex => ReadMarginAsync(dex, cancellationToken)));
        await Task.WhenAll(readingTokens, readingDexes).ConfigureAwait(false);

        var tokens = await readingTokens.ConfigureAwait(false);
        var margins = await readingDexes.ConfigureAwait(false);
        return [.. assets.Zip(margins).GroupBy(each => each.First, each => each.Second).Select(pool => Summarize(pool.Key, [.. pool], tokens))];
    }

    private static AccountSummary Summarize(string asset, List<DexMargin> dexes, List<Balance>? unifiedBalances)
    {
        var equity = unifiedBalances?.Where(token => token.Asset == asset).Sum(token => token.Total) ?? dexes.Sum(dex => dex.Equity);
        return SummaryTranslator.Summary(asset, equity, dexes);
    }

    private Task<DexMargin> ReadMarginAsync(string dex, CancellationToken cancellationToken) =>
        AskAsync(new InfoRequest("clearinghouseState") { Dex = dex }, state => SummaryTranslator.Dex(state, clock.Now, clock.Present), cancellationToken);

    private async Task<List<Balance>?> ReadUnifiedBalancesAsync(CancellationToken cancellationToken) => holdings.IsUnified
        ? await AskAsync(new InfoRequest("spotClearinghouseState"), state => BalanceTranslator.Spot(state, Gaps.Forbidden), cancellationToken).ConfigureAwait(false)
        : null;

    private Task<T> AskAsync<T>(InfoRequest request, Func<JsonElement, T> translate, CancellationToken cancellationToken) =>
        rest.QueryAsync(request with { User = user, UsesSpareWeight = true }, translate, cancellationToken);

    private sealed class UnreadException(string message, Exception cause) : ConnectorException(message, cause);
}
