namespace TradingConnectors.State;

/// <summary>One market's limits, and running totals of its open orders, so that no check has to look at them.</summary>
internal sealed class PairExposure(string pair, PairLimits limits, OpenAmounts amounts)
{
    public string Pair => pair;

    /// <summary>What a spot market buys; null for a perpetual.</summary>
    public string? SpotAsset { get; } = SpotPairs.BaseOf(pair);

    public PairLimits Limits => limits;

    public OpenAmounts Amounts => amounts;

    public int OpenOrders { get; private set; }

    /// <summary>Whether its mark price has been subscribed to, so that a missing one is lost and not worth waiting for.</summary>
    public bool IsMarkWatched { get; private set; }

    public void NoteMarkWatched() => IsMarkWatched = true;

    /// <summary>Counts orders as their caller sees them, however many parts they come to have.</summary>
    public void Count(int orders) => OpenOrders += orders;
}
