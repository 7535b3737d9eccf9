namespace TradingConnectors.Workers;

/// <summary>Reads the account's fills and funding payments into the state, which drops those it has seen. Each read says whether it worked.</summary>
internal sealed class AccountHistory(StateGate gate, Venue venue, VenueCalls calls)
{
    public async Task<bool> TryReadFillsAsync(DateTimeOffset readUpTo)
    {
        // Each read overlaps the last, because the fills can lag behind the account.
        var since = readUpTo.UtcTicks > FollowUps.QueryLag.Ticks ? readUpTo - FollowUps.QueryLag : readUpTo;
        var fills = await calls.TryQueryAsync("read the fills", token => venue.GetFillsAsync(since, token));
        foreach (var fill in fills ?? [])
        {
            gate.Update(fill, static (state, fill) => state.Tracker.Apply(fill));
        }

        return fills is not null;
    }

    public async Task<bool> TryReadFundingAsync(DateTimeOffset exchangeTime)
    {
        var since = gate.Read(state => state.Funding.CompleteUpTo);
        if (await calls.TryQueryAsync("read the funding payments", token => venue.GetFundingAsync(since, token)) is not { } payments)
        {
            return false;
        }

        gate.Update(state => state.Funding.CatchUp(payments, exchangeTime));
        return true;
    }
}
