namespace TradingConnectors.Sandbox;

/// <summary>Picks the first call in each second, so that short blocks do not make a fault more frequent. It is not thread-safe.</summary>
internal sealed class SecondMarks
{
    private long _lastSecond = -1;

    /// <summary>Whether this time, in Unix milliseconds, is the first that it is given in its second.</summary>
    public bool IsNew(long now)
    {
        var isNew = now / 1_000 > _lastSecond;
        _lastSecond = Math.Max(_lastSecond, now / 1_000);
        return isNew;
    }
}
