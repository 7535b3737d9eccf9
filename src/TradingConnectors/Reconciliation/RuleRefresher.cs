using TradingConnectors.Runtime;
using TradingConnectors.Tracking;

namespace TradingConnectors.Reconciliation;

/// <summary>
/// Reads the trading rules again: now and then, and as soon as there is evidence against them. While reads find no change they
/// move further apart, so a misspelt pair cannot use up the allowance. Used under the gate, except for waiting.
/// </summary>
internal sealed class RuleRefresher(ConnectorCore core)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan FirstSpacing = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SpacingAfterFailure = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSpacing = TimeSpan.FromMinutes(1);

    // The clock of an exchange that a test steps may never move.
    private readonly TimeSpan _spacingForExits = core.Venue.IsSteppedByCaller ? TimeSpan.Zero : TimeSpan.FromSeconds(2);
    private readonly Condition _changed = new(core.Gate);
    private TimeSpan _dueAt = TimeSpan.MaxValue;
    private TimeSpan _readAt = -Interval;
    private int _readsWithoutChange;
    private long _readsBegun;
    private long _readsEnded;
    private bool _hasLastReadSucceeded = true;

    /// <summary>Call once the rules have been read for the start.</summary>
    public void Start()
    {
        core.Events.Raised += NoteEvent;
        core.Tracker.Story.Closed += NoteEnd;
        RequestAt(core.Clock.Elapsed + Interval);
        core.Work.Start(RunAsync);
    }

    public void Tick() => _changed.Notify();

    /// <summary>Something suggests that the rules are out of date.</summary>
    public void Request() => RequestAt(_readAt + Clock.BackOff(FirstSpacing, Math.Max(0, _readsWithoutChange - 1), LongestSpacing));

    /// <summary>Call outside the gate, for an exit: waits until a read that began after this call has succeeded. False if the token fires first.</summary>
    public async Task<bool> RefreshAsync(CancellationToken cancellationToken)
    {
        while (await ReadOnceAsync(cancellationToken))
        {
            if (core.Locked(() => _hasLastReadSucceeded))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The same for a caller who need not wait for its turn: it only asks for a read, unless one may begin now.</summary>
    public async Task TryRefreshNowAsync(CancellationToken cancellationToken)
    {
        lock (core.Gate)
        {
            Request();
            if (!core.Status.HasStarted || _dueAt > core.Clock.Elapsed)
            {
                return;
            }
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, core.Work.Token);
        await ReadOnceAsync(either.Token);
        cancellationToken.ThrowIfCancellationRequested();
    }

    private Task<bool> ReadOnceAsync(CancellationToken cancellationToken)
    {
        lock (core.Gate)
        {
            var begunBefore = _readsBegun;
            RequestAt(_readAt + (_hasLastReadSucceeded ? _spacingForExits : SpacingAfterFailure));
            return _changed.UntilAsync(() => _readsEnded > begunBefore, cancellationToken);
        }
    }

    private void NoteEvent(ConnectorEvent raised)
    {
        var pair = raised switch
        {
            OrderCreated { Order.IsExternal: true } adopted => adopted.TradingPair,
            ExternalFill fill => fill.TradingPair,
            PositionChanged changed => changed.Position.TradingPair,
            _ => null,
        };
        var rule = pair is null ? null : core.Markets.Find(pair);
        if ((pair is not null && rule is null) || (raised is PositionChanged { Position.Amount: var held } && held % rule!.AmountStep != 0))
        {
            Request();
        }
    }

    // An order that broke the connector's own copy of a rule is no evidence against that copy, but one that broke the exchange's is.
    private void NoteEnd(TrackedOrder order)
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
        _changed.Notify();
    }

    private async Task RunAsync()
    {
        while (await _changed.UntilAsync(() => core.Clock.Elapsed >= _dueAt, core.Work.Token))
        {
            lock (core.Gate)
            {
                var now = core.Clock.Elapsed;
                _readsWithoutChange = now - _readAt > LongestSpacing * 2 ? 0 : _readsWithoutChange;
                _readAt = now;
                _dueAt = now + Interval;
                _readsBegun++;
            }

            var outcome = await core.Calls.TryQueryAsync("read the trading rules", ReadAsync);
            lock (core.Gate)
            {
                _readsWithoutChange = outcome is { HasChanged: true } ? 0 : _readsWithoutChange + 1;
                _readsEnded = _readsBegun;
                _hasLastReadSucceeded = outcome is not null;
                _changed.Notify();
                if (outcome is null)
                {
                    Request();
                }
            }
        }
    }

    // An empty list is an exchange's hiccup, not the end of all its markets.
    private async Task<Outcome> ReadAsync(CancellationToken cancellationToken) =>
        new(await core.Venue.GetTradingRulesAsync(cancellationToken) is { Count: > 0 } rules && core.Markets.Replace(rules));

    private sealed record Outcome(bool HasChanged);
}
