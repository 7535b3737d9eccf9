using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Changes leverage and isolated margin. Changes take turns, so that each is judged by what the one before has left.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore's wait handle is never made, and a change may still hold it when the venue closes.")]
internal sealed class MarginControls(RestClient rest, MarketDirectory markets, SingleAction actions, Attempts attempts, string user)
{
    private const decimal MarginUnit = 0.000001m;
    private const decimal MaxMargin = 1_000_000_000_000;

    private readonly SemaphoreSlim _turn = new(1);

    public Task SetLeverageAsync(string tradingPair, int leverage, MarginMode mode, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(leverage, 1);
        var market = Perpetual(tradingPair);
        var wanted = Enum.IsDefined(mode)
            ? new WireLeverage(mode == MarginMode.Cross ? "cross" : "isolated", leverage)
            : throw new ArgumentOutOfRangeException(nameof(mode));
        return InTurnAsync(ChangeAsync, cancellationToken);

        async Task ChangeAsync()
        {
            // An action counts against the account's allowance, and a query does not.
            if (!await HoldsAsync().ConfigureAwait(false)
                && !await actions.RunAsync(new LeverageAction(market.Asset, mode == MarginMode.Cross, leverage), "change of leverage", cancellationToken).ConfigureAwait(false)
                && !await HoldsAsync().ConfigureAwait(false))
            {
                throw new HyperliquidActionException("Hyperliquid has not confirmed the change of leverage, and does not show it. It is safe to ask again.", mayHaveRun: true);
            }
        }

        async Task<bool> HoldsAsync()
        {
            var request = new InfoRequest("activeAssetData") { User = user, Coin = market.Coin };
            var current = await ReadAsync(request, data => data.Field("leverage").Read(WireJson.Default.WireLeverage), cancellationToken).ConfigureAwait(false);
            return (current?.Type, current?.Value) == (wanted.Type, wanted.Value);
        }
    }

    public Task ChangeIsolatedMarginAsync(string tradingPair, decimal amount, CancellationToken cancellationToken)
    {
        var market = Perpetual(tradingPair);
        if (Math.Abs(amount) > MaxMargin || amount % MarginUnit != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(amount), "A change of margin has at most 6 decimals, and is at most 10^12.");
        }

        return amount == 0 ? Task.CompletedTask : InTurnAsync(ChangeAsync, cancellationToken);

        async Task ChangeAsync()
        {
            var before = await PositionAsync(market, cancellationToken).ConfigureAwait(false);
            if (await actions.RunAsync(new IsolatedMarginAction(market.Asset, (long)(amount / MarginUnit)), "change of margin", cancellationToken).ConfigureAwait(false))
            {
                return;
            }

            var after = await PositionAsync(market, cancellationToken).ConfigureAwait(false);
            if (after?.Szi != before?.Szi || after?.Leverage?.RawUsd - before?.Leverage?.RawUsd != amount)
            {
                throw new HyperliquidActionException(
                    "Hyperliquid has not confirmed the change of margin, and the position does not show it. It ran once or not at all: check before asking again.",
                    mayHaveRun: true);
            }
        }
    }

    private Market Perpetual(string tradingPair)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        return !MarketNames.IsSpot(tradingPair) && markets.Find(tradingPair) is { } market
            ? market
            : throw new ArgumentException($"Hyperliquid lists no perpetual '{Causes.Quote(tradingPair)}'.", nameof(tradingPair));
    }

    private Task<WirePosition?> PositionAsync(Market market, CancellationToken cancellationToken) => ReadAsync(
        new InfoRequest("clearinghouseState") { User = user, Dex = MarketNames.DexOf(market.Coin), Priority = RequestPriority.Inquiry },
        state => state.Read(WireJson.Default.WireAccount).AssetPositions.Select(entry => entry.Position).FirstOrDefault(position => position.Coin == market.Coin),
        cancellationToken);

    private Task<T?> ReadAsync<T>(InfoRequest request, Func<JsonElement, T?> translate, CancellationToken cancellationToken)
        where T : class => attempts.TryAsync(token => rest.QueryAsync(request, translate, token), cancellationToken);

    private async Task InTurnAsync(Func<Task> change, CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await change().ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }
}
