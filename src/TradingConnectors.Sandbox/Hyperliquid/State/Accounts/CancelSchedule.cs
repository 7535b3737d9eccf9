namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An account's dead-man switch.</summary>
internal sealed record CancelSchedule
{
    private const decimal RequiredVolume = 1_000_000;
    private const long ShortestNotice = 5000;
    private const int FiringsPerDay = 10;
    private const long Day = 86_400_000;

    public ulong? Time { get; set; }

    /// <summary>The day of the last firing, counted from 1970.</summary>
    public long FiringDay { get; set; }

    public int Firings { get; set; }

    /// <summary>Sets the time, or with none disarms the switch. Returns why it was refused, if it was.</summary>
    public string? Set(ulong? time, decimal volume, long now)
    {
        if (volume < RequiredVolume)
        {
            return FormattableString.Invariant($"Cannot set scheduled cancel time until enough volume traded. Required: ${RequiredVolume}. Traded: ${volume:0.##}.");
        }

        if (time < (ulong)(now + ShortestNotice))
        {
            return "Scheduled cancel time too early, must be at least 5 seconds from now.";
        }

        if (time is not null && FiringsOn(now) >= FiringsPerDay)
        {
            return "Scheduled cancel has been triggered too many times today.";
        }

        Time = time;
        return null;
    }

    public bool TryFire(long now)
    {
        if (Time is null || Time > (ulong)now)
        {
            return false;
        }

        Time = null;
        Firings = FiringsOn(now) + 1;
        FiringDay = now / Day;
        return true;
    }

    private int FiringsOn(long now) => FiringDay == now / Day ? Firings : 0;
}
