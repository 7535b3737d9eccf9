using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads an account's balances and positions, and the mode that says what they mean.</summary>
internal sealed class BalanceQueries(RestClient rest, Holdings holdings, ExchangeClock clock, string user, Gaps gaps)
{
    private const string ModePart = "the account's mode";

    private volatile bool _didFiguresDisagree;

    public bool IsModeUnread => gaps.CauseOf(ModePart, "userAbstraction") is not null;

    /// <summary>Reads whether the account keeps one balance for spot and every dex. If that fails, the last known mode stays.</summary>
    public Task ReadModeAsync(CancellationToken cancellationToken) => gaps.TryAsync(ModePart, "userAbstraction", async () => holdings.IsUnified = await rest.QueryAsync(
        new InfoRequest("userAbstraction") { User = user },
        mode => mode.Text() is "unifiedAccount" or "portfolioMargin",
        cancellationToken).ConfigureAwait(false));

    /// <summary>The account on one dex; null if that is a builder's, and cannot be read.</summary>
    public async Task<DexState?> ReadDexAsync(string dex, CancellationToken cancellationToken)
    {
        DexState? state = null;
        await gaps.TryOnDexAsync(dex, "clearinghouseState", async () => state = await rest.QueryAsync(
            new InfoRequest("clearinghouseState") { User = user, Dex = dex },
            answer => BalanceTranslator.Dex(answer, clock.Now, clock.Present),
            cancellationToken).ConfigureAwait(false)).ConfigureAwait(false);
        return state;
    }

    /// <summary>Reads spot and the given dexes, of which the first gives the time.</summary>
    public async Task<AccountReport> ReadAsync(IReadOnlyList<string> dexes, CancellationToken cancellationToken)
    {
        var spotFrames = holdings.SpotFrames;
        var readingSpot = ReadSpotAsync(cancellationToken);
        var readingDexes = Task.WhenAll(dexes.Select(dex => ReadDexAsync(dex, cancellationToken)));
        await Task.WhenAll(readingSpot, readingDexes).ConfigureAwait(false);
        var spot = await readingSpot.ConfigureAwait(false);
        var states = dexes.Zip(await readingDexes.ConfigureAwait(false)).ToDictionary();

        // The figures of some accounts always look like those of the other mode, so only a change is worth a query.
        var doFiguresDisagree = SuggestOtherMode(states[MarketNames.FirstDex]!, spot);
        if (doFiguresDisagree && !_didFiguresDisagree)
        {
            await ReadModeAsync(cancellationToken).ConfigureAwait(false);
        }

        _didFiguresDisagree = SuggestOtherMode(states[MarketNames.FirstDex]!, spot);
        return holdings.Queried(states, spot?.Tokens, spotFrames);
    }

    private bool SuggestOtherMode(DexState first, SpotState? spot) => holdings.IsUnified
        ? first.Available > 0
        : spot is not null && (spot.ShowsMargin || (first.Equity == 0 && spot.Tokens.Exists(token => token is { Asset: MarketNames.Usdc, Total: > 0 })));

    private async Task<SpotState?> ReadSpotAsync(CancellationToken cancellationToken)
    {
        SpotState? spot = null;
        var request = new InfoRequest("spotClearinghouseState") { User = user };
        await (holdings.NeedsSpotQuery ? Gaps.Forbidden : gaps)
            .TryAsync("the spot balances", request.Type, async () => spot = await rest.QueryAsync(request, Translate, cancellationToken).ConfigureAwait(false))
            .ConfigureAwait(false);
        return spot;

        SpotState Translate(JsonElement state) => new(BalanceTranslator.Spot(state, gaps), state.Field("tokenToAvailableAfterMaintenance").ValueKind == JsonValueKind.Array);
    }

    /// <summary>The spot tokens, and whether the answer treats them as margin, as it does for a unified account.</summary>
    private sealed record SpotState(List<Balance> Tokens, bool ShowsMargin);
}
