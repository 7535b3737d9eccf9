namespace TradingConnectors.Workers;

/// <summary>The progress of one call that closes a position. One task uses it at a time, and the members that take the state run inside the gate.</summary>
internal sealed class PositionClose(OrderRequest template, Clock clock)
{
    /// <summary>The age up to which another caller's order is waited for. One that is stuck must not block the way out.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly List<TrackedOrder> _orders = [];

    // The exchange's figure stands in for the tracked position until that changes or an order ends.
    private (decimal Reported, decimal Tracked)? _confirmed;

    /// <summary>The terms that its orders share.</summary>
    public OrderRequest Template => template;

    public string Pair => template.TradingPair;

    public int OrderCount => _orders.Count;

    /// <summary>Its order whose end it has not yet seen.</summary>
    public TrackedOrder? Current { get; private set; }

    /// <summary>What last stood in the way.</summary>
    public Refusal? Obstacle { get; set; }

    /// <summary>How many pauses there have been since something last executed.</summary>
    public int Pauses { get; set; }

    /// <summary>The tracked position, or the exchange's where that was needed.</summary>
    public decimal PositionIn(ConnectorState state) => ConfirmedIn(state) ?? TrackedIn(state);

    public bool IsFlatIn(ConnectorState state) => PositionIn(state) == 0 && !NeedsConfirmation(state) && OrderInTheWay(state) is null;

    /// <summary>
    /// Whether the tracked position is too doubtful to go by: it is flat while a fill may have been missed, or the exchange has just
    /// found nothing to reduce. No first order ever waits for a read.
    /// </summary>
    public bool NeedsConfirmation(ConnectorState state)
    {
        if (ConfirmedIn(state) is not null)
        {
            return false;
        }

        var isInStep = (state.Readiness.IsReady || (state.Readiness.IsStopping && _orders.Count > 0)) && HoldingIn(state)?.Dispute is null;
        return TrackedIn(state) == 0 ? !isInStep : _orders is [.., { EndCause.Reason: EndReason.ReduceOnly }];
    }

    /// <summary>An order in flight that is about to reduce the position or, if there is none, to open one.</summary>
    public TrackedOrder? OrderInTheWay(ConnectorState state)
    {
        var position = new Position { TradingPair = Pair, Amount = PositionIn(state) };
        return state.Tracker.Orders.Live().Find(order =>
            order is { IsImmediate: true, IsExternal: false }
            && order.Terms.TradingPair == Pair
            && PatienceLeftFor(order) > TimeSpan.Zero
            && (position.Amount == 0 ? !order.Terms.ReduceOnly : position.IsReducedBy(order.Terms.Side)));
    }

    public TimeSpan PatienceLeftFor(TrackedOrder order) => order.CreatedAt + Patience - clock.Provider.GetUtcNow();

    public void NotePlaced(TrackedOrder order)
    {
        _orders.Add(order);
        Current = order;
    }

    public void NoteEnd(InFlightOrder ended)
    {
        Current = null;
        _confirmed = null;
        Obstacle = ended.EndReason is { } reason ? new Refusal(reason, ended.EndMessage ?? "The exchange ended the order.") : null;
        Pauses = ended.ExecutedAmount > 0 ? 0 : Pauses;
    }

    /// <summary>Takes the exchange's position, or says as the end of a sentence why this report cannot tell it.</summary>
    public string? NoteAccount(ConnectorState state, AccountReport account)
    {
        if (!account.Covers(Pair) || account.Timestamp < HoldingIn(state)?.LastFillAt)
        {
            return "its report of the account is incomplete, or older than the latest fill.";
        }

        var reported = account.Positions.FirstOrDefault(position => position.TradingPair == Pair)?.Amount ?? 0;
        _confirmed = (reported, TrackedIn(state));
        if (reported != TrackedIn(state))
        {
            state.Reconciliation.NoteGap();
        }

        return null;
    }

    public ClosePositionResult ResultIn(ConnectorState state)
    {
        var result = new ClosePositionResult(Pair) { RemainingAmount = PositionIn(state), Orders = _orders.ConvertAll(order => order.Snapshot()) };
        if (IsFlatIn(state))
        {
            return result with { IsFlat = true };
        }

        var (reason, cause) = CauseIn(state);
        var left = result.RemainingAmount == 0 ? $"{Pair} is not known to be flat." : $"A position of {Decimals.Text(result.RemainingAmount)} is left in {Pair}.";
        return result with { Reason = reason, Message = $"{left} {cause}" };
    }

    private (EndReason? Reason, string Cause) CauseIn(ConnectorState state)
    {
        if ((Current is { ClosedAs: null } ? Current : OrderInTheWay(state)) is { } order)
        {
            return (null, $"Order '{order.Id}' is still {(order.IsUnconfirmed ? "unconfirmed" : "in flight")}, and may yet execute.");
        }

        if ((Current?.EndCause ?? Obstacle) is { } obstacle)
        {
            return (obstacle.Reason, obstacle.Message);
        }

        if (state.WindDown.IsOver)
        {
            return (EndReason.Stopped, "The connector has stopped.");
        }

        return NeedsConfirmation(state) ? (EndReason.NotReady, "The exchange did not confirm the position in time.") : (EndReason.Expired, "The time or the number of orders ran out.");
    }

    private decimal TrackedIn(ConnectorState state) => state.Account.Positions.Of(Pair).Amount;

    private decimal? ConfirmedIn(ConnectorState state) => _confirmed is { } confirmed && confirmed.Tracked == TrackedIn(state) ? confirmed.Reported : null;

    private PositionLedger.Holding? HoldingIn(ConnectorState state) => state.Account.Positions.Holdings.FirstOrDefault(holding => holding.Position.TradingPair == Pair);
}
