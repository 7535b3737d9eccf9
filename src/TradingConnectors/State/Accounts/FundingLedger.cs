namespace TradingConnectors.State;

/// <summary>Raises each funding payment once, whether it comes from a stream or a query.</summary>
internal sealed class FundingLedger(ProfitLedger profit, EventSequence events)
{
    /// <summary>How long after its time a payment may first show. An indexer writes them from a periodic job.</summary>
    private static readonly TimeSpan Lag = TimeSpan.FromMinutes(30);

    private readonly HashSet<(string TradingPair, DateTimeOffset Time)> _raised = [];

    /// <summary>Every payment up to this time on the exchange's clock has been raised, or is from before the start.</summary>
    public DateTimeOffset CompleteUpTo { get; private set; }

    /// <summary>The payments after that time which have been raised.</summary>
    public IEnumerable<(string TradingPair, DateTimeOffset Time)> Raised => _raised;

    public void Begin(DateTimeOffset baseline) => CompleteUpTo = baseline;

    public void Restore(DateTimeOffset completeUpTo, IEnumerable<(string, DateTimeOffset)> raised)
    {
        CompleteUpTo = completeUpTo;
        _raised.UnionWith(raised);
    }

    public void Apply(FundingReport payment)
    {
        if (payment.Timestamp > CompleteUpTo && _raised.Add((payment.TradingPair, payment.Timestamp)))
        {
            profit.Apply(payment);
            events.Raise(new FundingPaid(payment));
        }
    }

    /// <summary>Takes all that the exchange showed since <see cref="CompleteUpTo"/> when asked after the given time.</summary>
    public void CatchUp(IReadOnlyList<FundingReport> payments, DateTimeOffset askedAfter)
    {
        foreach (var payment in payments.OrderBy(payment => payment.Timestamp))
        {
            Apply(payment);
        }

        if (askedAfter - CompleteUpTo > Lag)
        {
            CompleteUpTo = askedAfter - Lag;
            _raised.RemoveWhere(payment => payment.Time <= CompleteUpTo);
        }
    }
}
