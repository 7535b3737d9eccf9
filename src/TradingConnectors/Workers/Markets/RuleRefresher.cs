namespace TradingConnectors.Workers;

/// <summary>Reads the trading rules whenever the <see cref="RuleSchedule"/> says so.</summary>
internal sealed class RuleRefresher(StateGate gate, Venue venue, VenueCalls calls, MarketDirectory markets, Waits waits, CancellationToken stopped)
{
    public async Task RunAsync()
    {
        while (await gate.WaitUntilAsync(state => state.Rules, rules => rules.IsDue, stopped))
        {
            gate.Update(state => state.Rules.BeginRead());
            var read = await calls.TryQueryAsync("read the trading rules", ReadAsync);
            gate.Update(state => state.Rules.EndRead(read is null ? null : markets.Replace(read)));
        }
    }

    /// <summary>For an exit: waits until a read that began after this call has succeeded. False if the token fires first.</summary>
    public async Task<bool> RefreshAsync(CancellationToken cancellationToken)
    {
        while (await UntilReadAsync(gate.Update(state => state.Rules.RequestSoon()), cancellationToken))
        {
            if (gate.Read(state => state.Rules.HasLastReadSucceeded))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Asks for a read if the pair is not listed, and waits for it only if it may begin now.</summary>
    public async Task LookForAsync(string tradingPair, CancellationToken cancellationToken)
    {
        if (markets.Catalog.Find(tradingPair) is null && gate.Update(state => state.Rules.RequestNowIfFree()) is { } number)
        {
            await UntilReadAsync(number, cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    private Task<bool> UntilReadAsync(long number, CancellationToken cancellationToken) => waits.UntilAsync(state => state.Rules, rules => rules.ReadsEnded >= number, cancellationToken);

    // An empty list is an exchange's hiccup, not the end of all its markets.
    private async Task<MarketCatalog> ReadAsync(CancellationToken cancellationToken) =>
        await venue.GetTradingRulesAsync(cancellationToken) is { Count: > 0 } rules ? markets.Catalog.With(rules) : markets.Catalog;
}
