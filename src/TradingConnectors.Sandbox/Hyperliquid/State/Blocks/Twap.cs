namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A TWAP as it was when its status changed.</summary>
internal sealed record TwapRow(Twap Twap, string Status, string? Error, long Time, decimal Executed, decimal ExecutedValue);

/// <summary>The mark price at which a TWAP begins, and whether it has to be reached from below.</summary>
internal sealed record TwapTrigger(decimal Price, bool IsAbove);

/// <summary>An order that is worked in slices. One that falls behind catches up, by at most three normal slices at a time.</summary>
internal sealed class Twap(ulong id, Account owner, Market market, StartTwap terms, long start)
{
    private const int SlicesPerMinute = 2;
    private const long ShortestPause = 60_000 / SlicesPerMinute;
    private const int MaxCatchUp = 3;

    public ulong Id => id;

    public Account Owner => owner;

    public Market Market => market;

    public StartTwap Terms => terms;

    public long Start => start;

    /// <summary>Slices are fewer and further apart where they would otherwise be worth less than the minimum.</summary>
    public int Slices { get; init; } = (int)Math.Min(terms.Minutes * SlicesPerMinute, terms.Size * market.Mark / OrderChecks.MinimumValue);

    public TwapTrigger? Trigger { get; init; }

    /// <summary>The mark price that ends it early: a buy stops at or above it, and a sell at or below.</summary>
    public decimal? StopPrice { get; init; }

    /// <summary>When its trigger was reached, from which its duration counts.</summary>
    public long? TriggeredAt { get; set; }

    public bool AwaitsTrigger => Trigger is not null && TriggeredAt is null;

    public bool IsTriggerReached => Trigger is { } trigger && (trigger.IsAbove ? market.Mark >= trigger.Price : market.Mark <= trigger.Price);

    public bool IsStopReached => terms.IsBuy ? market.Mark >= StopPrice : market.Mark <= StopPrice;

    public int Sent { get; set; }

    public long LastSliceAt { get; set; }

    public decimal Executed { get; set; }

    public decimal ExecutedValue { get; set; }

    public bool IsOver => Sent == Slices || Executed == terms.Size;

    public bool IsDue(long now) =>
        !AwaitsTrigger && (Sent == 0 || now >= Math.Max(LastSliceAt + ShortestPause, (TriggeredAt ?? start) + (terms.Minutes * 60_000L * Sent / Slices)));

    /// <summary>The size of the next slice, which may be nothing.</summary>
    public decimal TakeSlice(Random random, long now)
    {
        Sent++;
        LastSliceAt = now;
        var normal = terms.Size / Slices;
        var jitter = terms.Randomize && Sent < Slices ? normal * random.Next(-20, 21) / 100 : 0;
        var behind = (terms.Size * Sent / Slices) + jitter - Executed;
        return market.Rules.RoundSize(Math.Clamp(behind, 0, Math.Max(MaxCatchUp * normal, market.Rules.Lot)));
    }

    public void Add(Order slice)
    {
        Executed += slice.Executed;
        ExecutedValue += slice.ExecutedValue;
    }
}
