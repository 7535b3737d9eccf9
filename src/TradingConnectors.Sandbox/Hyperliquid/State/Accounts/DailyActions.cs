namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The actions that a unified account has sent on one UTC day.</summary>
internal sealed record DailyActions
{
    public const int Limit = 50_000;

    private const long DayLength = 86_400_000;

    /// <summary>Counted from 1970.</summary>
    public long Day { get; set; }

    public int Used { get; set; }

    public bool TrySpend(int cost, long now)
    {
        if (Day != now / DayLength)
        {
            (Day, Used) = (now / DayLength, 0);
        }

        if (Used + cost > Limit)
        {
            return false;
        }

        Used += cost;
        return true;
    }
}
