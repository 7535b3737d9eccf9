namespace TradingConnectors.Transport;

/// <summary>Exponential back-off: a wait that doubles with each failure, up to a ceiling. It is not thread-safe.</summary>
internal sealed class Backoff(TimeSpan first, TimeSpan ceiling)
{
    private TimeSpan? _increased;

    public TimeSpan Current => _increased ?? first;

    public void Increase() => _increased = Current * 2 < ceiling ? Current * 2 : ceiling;

    public void Reset() => _increased = null;
}
