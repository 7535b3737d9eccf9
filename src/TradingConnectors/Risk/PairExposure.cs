using TradingConnectors.Tracking;

namespace TradingConnectors;

/// <summary>One market's limits, and running totals of its open orders, so that no check has to look at them. Used under the gate.</summary>
internal sealed class PairExposure(string pair, PairLimits limits, OpenAmounts amounts, ExposureLedger ledger)
{
    public string Pair => pair;

    /// <summary>What a spot market buys; null for a perpetual.</summary>
    public string? SpotAsset { get; } = SpotPairs.BaseOf(pair);

    public PairLimits Limits => limits;

    public OpenAmounts Amounts => amounts;

    public int OpenOrders { get; private set; }

    /// <summary>Whether its mark price has been subscribed to, so that a missing one is lost and not worth waiting for.</summary>
    public bool IsMarkWatched { get; set; }

    /// <summary>Counts an order as its caller sees it, however many parts it comes to have.</summary>
    public void Open()
    {
        OpenOrders++;
        ledger.OpenOrders++;
    }

    public void Close()
    {
        OpenOrders--;
        ledger.OpenOrders--;
    }

    /// <summary>Call when a part has traded or closed. One that has ended on the exchange counts until its fills, or the position, show what it did.</summary>
    public void Recount(TrackedOrder part)
    {
        var rest = part.Terms.ReduceOnly ? 0 : part.RemainingAmount;
        amounts.Add(part.Terms.Side, rest - part.CountedAmount);
        part.CountedAmount = rest;
    }
}
