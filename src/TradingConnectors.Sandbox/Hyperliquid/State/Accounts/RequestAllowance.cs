namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The actions that an address has sent. Its allowance grows with volume, and never with time.</summary>
internal sealed record RequestAllowance
{
    private const long PauseWhenSpent = 10_000;
    private const decimal ExtraForCancels = 100_000;

    public long LastAdmitted { get; set; }

    public long Used { get; set; }

    public bool Admits(int cost, bool isCancel, decimal cap, long now) =>
        Used + cost <= (isCancel ? Math.Min(cap + ExtraForCancels, 2 * cap) : cap) || now - LastAdmitted >= PauseWhenSpent;

    public void Spend(int cost, long now)
    {
        Used += cost;
        LastAdmitted = now;
    }
}
