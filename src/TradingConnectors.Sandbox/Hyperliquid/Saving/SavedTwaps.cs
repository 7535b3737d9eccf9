namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An account's TWAPs that are running, or that its history names.</summary>
internal sealed record SavedTwaps(SavedTwap[] All, SavedTwapRow[] Changes)
{
    public static SavedTwaps Of(Account account, List<Twap> running)
    {
        var own = running.FindAll(twap => twap.Owner == account);
        return new(
            [.. own.Union(account.TwapHistory.Select(row => row.Twap)).Select(twap => SavedTwap.Of(twap, own.Contains(twap)))],
            [.. account.TwapHistory.Select(row => new SavedTwapRow(row.Twap.Id, row.Status, row.Error, row.Time, row.Executed, row.ExecutedValue))]);
    }

    public void Restore(Account account, ExchangeState state)
    {
        var twaps = All.ToDictionary(saved => saved.Id, saved => saved.Restore(account, state.Listing));
        state.Twaps.AddRange(All.Where(saved => saved.IsRunning).Select(saved => twaps[saved.Id]));
        account.TwapHistory.AddRange(Changes.Select(row => new TwapRow(twaps[row.Twap], row.Status, row.Error, row.Time, row.Executed, row.ExecutedValue)));
    }
}

internal sealed record SavedTwap(ulong Id, StartTwap Terms, long Start, int Slices, int Sent, long LastSliceAt, decimal Executed, decimal ExecutedValue, bool IsRunning)
{
    public TwapTrigger? Trigger { get; init; }

    public decimal? StopPrice { get; init; }

    public long? TriggeredAt { get; init; }

    public static SavedTwap Of(Twap twap, bool isRunning) =>
        new(twap.Id, twap.Terms, twap.Start, twap.Slices, twap.Sent, twap.LastSliceAt, twap.Executed, twap.ExecutedValue, isRunning)
        {
            Trigger = twap.Trigger,
            StopPrice = twap.StopPrice,
            TriggeredAt = twap.TriggeredAt,
        };

    public Twap Restore(Account owner, Listing listing) => new(Id, owner, listing.FindAsset(Terms.Asset)!, Terms, Start)
    {
        Slices = Slices,
        Trigger = Trigger,
        StopPrice = StopPrice,
        TriggeredAt = TriggeredAt,
        Sent = Sent,
        LastSliceAt = LastSliceAt,
        Executed = Executed,
        ExecutedValue = ExecutedValue,
    };
}

internal sealed record SavedTwapRow(ulong Twap, string Status, string? Error, long Time, decimal Executed, decimal ExecutedValue);
