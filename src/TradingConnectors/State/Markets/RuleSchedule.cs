namespace TradingConnectors.State;

/// <summary>
/// The trading rules, and when to read them again: now and then, and as soon as there is evidence against them. While reads find no
/// change they move further apart, so a misspelt pair cannot use up the allowance.
/// </summary>
internal sealed class RuleSchedule(MarketCatalog markets, bool isVenueStepped, Clock clock, Effects effects)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan FirstSpacing = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SpacingAfterFailure = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSpacing = TimeSpan.FromMinutes(1);

    // The clock of an exchange that a test steps may never move.
    private readonly TimeSpan _spacingForExits = isVenueStepped ? TimeSpan.Zero : TimeSpan.FromSeconds(2);
    private TimeSpan? _dueAt;
    private TimeSpan _readAt = -Interval;
    private int _readsWithoutChange;
    private long _readsBegun;

    public MarketCatalog Markets { get; private set; } = markets;

    public bool IsDue => clock.Elapsed >= _dueAt;

    public long ReadsEnded { get; private set; }

    public bool HasLastReadSucceeded { get; private set; } = true;

    public void Replace(MarketCatalog markets) => Markets = markets;

    /// <summary>The rules have been read for the start. Until now, nothing counted as evidence.</summary>
    public void Start() => _dueAt = clock.Elapsed + Interval;

    /// <summary>Something suggests that the rules are out of date.</summary>
    public void Request() => RequestAt(_readAt + Backoff.Pause(FirstSpacing, _readsWithoutChange - 1, LongestSpacing));

    /// <summary>The same, and returns the number of the read if it may begin now.</summary>
    public long? RequestNowIfFree()
    {
        Request();
        return IsDue ? _readsBegun + 1 : null;
    }

    /// <summary>Asks for a read as soon as an exit may have one, and returns its number.</summary>
    public long RequestSoon()
    {
        RequestAt(_readAt + (HasLastReadSucceeded ? _spacingForExits : SpacingAfterFailure));
        return _readsBegun + 1;
    }

    public void BeginRead()
    {
        var now = clock.Elapsed;
        _readsWithoutChange = now - _readAt > LongestSpacing * 2 ? 0 : _readsWithoutChange;
        (_readAt, _dueAt) = (now, now + Interval);
        _readsBegun++;
    }

    /// <summary>Takes what was read, or null if the read failed.</summary>
    public void EndRead(MarketCatalog? read)
    {
        _readsWithoutChange = read?.HasSameRules(Markets) == false ? 0 : _readsWithoutChange + 1;
        (Markets, ReadsEnded, HasLastReadSucceeded) = (read ?? Markets, _readsBegun, read is not null);
        effects.Wake(this);
        if (read is null)
        {
            Request();
        }
    }

    public void NoteEvent(ConnectorEvent raised)
    {
        var isEvidence = raised switch
        {
            OrderCreated { Order.IsExternal: true } adopted => Markets.Find(adopted.TradingPair) is null,
            ExternalFill fill => Markets.Find(fill.TradingPair) is null,
            PositionChanged { Position: var position } => Markets.Find(position.TradingPair) is not { } rule || position.Amount % rule.AmountStep != 0,
            _ => false,
        };
        if (isEvidence)
        {
            Request();
        }
    }

    // An order that broke the connector's own copy of a rule is no evidence against that copy, but one that broke the exchange's is.
    public void NoteEnd(TrackedOrder order)
    {
        var reason = order.EndCause?.Reason;
        if (reason is EndReason.UnknownPair or EndReason.MarketClosed || (reason is EndReason.InvalidOrder or EndReason.BelowMinimum && !order.IsUnsent))
        {
            Request();
        }
    }

    private void RequestAt(TimeSpan time)
    {
        _dueAt = time < _dueAt ? time : _dueAt;
        effects.Wake(this);
    }
}
