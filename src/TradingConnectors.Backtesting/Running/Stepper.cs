namespace TradingConnectors.Backtesting;

/// <summary>Moves a run from one instant to the next: first the exchanges act, then timers fire and tasks run until all is at rest.</summary>
internal sealed class Stepper(RunThread thread, VirtualClock clock, IReadOnlyList<VenueRun> venues, Action checkRun)
{
    private const int MaxStepsAtOneInstant = 500_000;

    private readonly VenueRun[] _venues = [.. venues];
    private long _nextOnExchanges;
    private int _stepsAtInstant;

    /// <summary>Is given each event of the connectors.</summary>
    public Action<ConnectorEvent>? OnEvent { get; set; }

    /// <summary>Is called after each instant at which an exchange has acted.</summary>
    public Action<DateTimeOffset>? OnExchangeActed { get; set; }

    public bool HasData
    {
        get
        {
            foreach (var venue in _venues)
            {
                if (venue.Exchange.HasData)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Runs until the condition holds. False if the deadline comes first; nothing that is due at the deadline has then been done.</summary>
    public bool RunUntil(Func<bool> isDone, long deadline)
    {
        Settle();
        while (!isDone())
        {
            var next = NextInstant();
            if (next >= deadline)
            {
                MoveTo(deadline);
                return false;
            }

            RunInstant(next);
        }

        return true;
    }

    /// <summary>Does what is due at the present instant.</summary>
    public void RunPresent() => RunInstant(clock.GetTimestamp());

    /// <summary>Runs all timers and tasks that are due now, and passes on the events that they raise.</summary>
    public void Settle()
    {
        while (thread.TryRunNext() || clock.TryFire())
        {
            checkRun();
            if (++_stepsAtInstant > MaxStepsAtOneInstant)
            {
                throw new BacktestException(
                    $"The strategy never comes to rest at {clock.GetUtcNow():u}, so time cannot move on. It may be placing a failed order again at once, or polling without a delay.");
            }

            // A subscription holds a limited number of events, and one instant can raise more.
            if (_stepsAtInstant % 64 == 0)
            {
                PassEventsOn();
            }
        }

        PassEventsOn();
    }

    private long NextInstant()
    {
        _nextOnExchanges = long.MaxValue;
        foreach (var venue in _venues)
        {
            _nextOnExchanges = Math.Min(_nextOnExchanges, venue.Exchange.NextTime?.UtcTicks ?? long.MaxValue);
        }

        return Math.Min(_nextOnExchanges, clock.NextDue);
    }

    private void RunInstant(long ticks)
    {
        checkRun();
        MoveTo(ticks);
        foreach (var venue in _venues)
        {
            venue.Exchange.RunDue();
        }

        Settle();
        if (_nextOnExchanges <= ticks)
        {
            OnExchangeActed?.Invoke(clock.GetUtcNow());
        }
    }

    private void MoveTo(long ticks)
    {
        if (ticks > clock.GetTimestamp())
        {
            clock.MoveTo(ticks);
            _stepsAtInstant = 0;
        }
    }

    private void PassEventsOn()
    {
        foreach (var venue in _venues)
        {
            while (venue.TakeEvent() is { } next)
            {
                OnEvent?.Invoke(next);
            }
        }
    }
}
