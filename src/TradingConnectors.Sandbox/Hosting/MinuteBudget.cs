namespace TradingConnectors.Sandbox;

/// <summary>A weight that may be spent within any minute. Times are Unix milliseconds. It is not thread-safe.</summary>
internal sealed class MinuteBudget(int limit, bool isEnforced)
{
    private const long Minute = 60_000;

    private readonly Queue<(long Time, int Weight)> _spendings = new();
    private int _spent;

    public bool TrySpend(int weight, long now)
    {
        while (_spendings.TryPeek(out var oldest) && oldest.Time <= now - Minute)
        {
            _spent -= _spendings.Dequeue().Weight;
        }

        if (isEnforced && _spent + weight > limit)
        {
            return false;
        }

        Charge(weight, now);
        return true;
    }

    /// <summary>Adds a cost that is known only afterwards, even beyond the limit.</summary>
    public void Charge(int weight, long now)
    {
        if (isEnforced && weight > 0)
        {
            _spendings.Enqueue((now, weight));
            _spent += weight;
        }
    }
}
