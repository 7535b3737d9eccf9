namespace TradingConnectors.State;

/// <summary>A limit on the orders that are admitted within any window of one length. Null is no limit.</summary>
internal sealed class OrderRate(string option, int? limit, TimeSpan window, Clock clock)
{
    private readonly Queue<TimeSpan> _admittedAt = new();

    public Refusal? Check()
    {
        while (_admittedAt.TryPeek(out var oldest) && clock.Elapsed - oldest >= window)
        {
            _admittedAt.Dequeue();
        }

        return _admittedAt.Count >= limit ? RiskRefusals.Rate(option, limit.Value) : null;
    }

    public void Add()
    {
        if (limit is not null)
        {
            _admittedAt.Enqueue(clock.Elapsed);
        }
    }
}
