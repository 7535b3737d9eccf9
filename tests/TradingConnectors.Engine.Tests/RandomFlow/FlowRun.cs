namespace TradingConnectors.Engine.Tests;

/// <summary>
/// Plays a flow on an engine under both checkers, and on a twin that must answer alike. The twin asks for no optional
/// events, and is saved and loaded wherever the engine restarts.
/// </summary>
internal sealed class FlowRun
{
    private readonly Flow _flow;
    private readonly BookChecker _books = new();
    private readonly MoneyChecker _money;
    private readonly List<EngineEvent> _events = [];
    private readonly List<EngineEvent> _twinEvents = [];
    private MatchingEngine _twin;

    public FlowRun(Flow flow)
    {
        _flow = flow;
        _money = new(flow.Start);
        Engine = new(flow.Start, _events.Add, OptionalEvents.All);
        _twin = new(flow.Start, _twinEvents.Add);
    }

    public MatchingEngine Engine { get; }

    /// <summary>How often each feature fired.</summary>
    public SortedDictionary<string, int> Counts { get; } = [];

    public void Play(int steps)
    {
        for (; steps > 0; steps--)
        {
            Act(_flow.Next(Engine));
            var sinceRestart = _events.Skip(_events.FindIndex(each => each is Restarted) + 1);
            Assert.True(_twinEvents.SequenceEqual(sinceRestart.Where(each => each is not (BookLevelChanged or SubaccountChanged))), "The twin told another story.");
            _events.ForEach(Observe);
            _events.Clear();
            _twinEvents.Clear();
            _books.Check(Engine);
            _money.Check(Engine);
        }
    }

    private static string FeatureOf(EngineEvent happened) => happened switch
    {
        FillCommitted { Fill.IsLiquidation: true, Fill.InsuranceFee.Sign: < 0 } => "Liquidation with a shortfall",
        FillCommitted(var fill) => $"{fill.Taker.Id.Kind} taker",
        OffsetCommitted(var offset) => offset.IsFinalSettlement ? "Final settlement" : "Deleveraging",
        OrderRemoved(_, var reason) => $"Removed as {reason}",
        OrderDeleted({ Id.Kind: OrderKind.Twap }, var reason) => $"TWAP ended as {reason?.ToString() ?? "Filled"}",
        TwapLegFailed { Fault: { } fault } => throw new InvalidOperationException("A TWAP leg met an exception.", fault),
        _ => happened.GetType().Name,
    };

    private void Act(Func<MatchingEngine, ChainError?>? step)
    {
        if (step is not null)
        {
            var error = step(Engine);
            Assert.Same(error, step(_twin));
            Count(error?.Name ?? "Admitted");
            return;
        }

        var saved = _twin.Save();
        var stored = Engine.GetStoredOrders();
        Engine.Restart();
        _twin = MatchingEngine.Load(saved, _twinEvents.Add);
        Assert.True(saved.SequenceEqual(Engine.Save()) && saved.SequenceEqual(_twin.Save()), "Committed state changed.");
        Assert.Equal(stored, _twin.GetStoredOrders());
        Assert.Equal(Engine.GetMarkets(), _twin.GetMarkets());
    }

    private void Observe(EngineEvent happened)
    {
        _books.Observe(happened);
        _money.Observe(happened);
        Count(FeatureOf(happened));
    }

    private void Count(string feature) => Counts[feature] = Counts.GetValueOrDefault(feature) + 1;
}
