using TradingConnectors.Local;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Simulation.World;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation.Deciding;

/// <summary>One seed: a stateful strategy runs in the production loop under faults and is killed at random, and what it remembers is checked.</summary>
internal sealed class StrategyRun : IDisposable
{
    private static readonly TimeSpan CatchUpTime = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan CancelTime = TimeSpan.FromSeconds(45);

    private readonly int _orders;
    private readonly Random _random;
    private readonly VirtualTime _time;
    private readonly List<EngineLedger> _ledgers;
    private readonly List<SlowDisk> _disks;
    private readonly LocalExchange _exchange;
    private readonly FaultPlan _faults;
    private readonly ErrorLog _log = new();
    private readonly Market _market;
    private readonly Script _script;
    private readonly StrategyBot _bot;

    // An exit goes out even if nothing can be stored, so only a strategy without exits can be killed or stopped at such a time and lose nothing.
    private readonly bool _placesExits;
    private readonly bool _hasLateIds;
    private int _killsOnFullDisk;

    private StrategyRun(int seed, int orders, Sabotage sabotage)
    {
        _orders = orders;
        _random = new(seed);
        _time = new(Conditions.Start(_random), new(_random.Next()));
        _faults = new(_random.Next());
        _placesExits = _random.Next(2) == 0;
        List<string> accounts = _random.Next(3) == 0 ? ["first"] : ["first", "second"];
        var maker = new OrderMaker(_random, 2 * orders);
        _ledgers = accounts.ConvertAll(account => new EngineLedger(account, _time, maker));
        _disks = accounts.ConvertAll(_ => new SlowDisk(_time, new(_random.Next())));

        var rules = Conditions.Exchange(_random);
        rules.TimeProvider = _time;
        rules.EngineObserver = happened => _ledgers.ForEach(ledger => ledger.Apply(happened));
        _exchange = new(rules);
        _market = new(_exchange, accounts[0], rules.InitialBalance, maker, _random) { Refused = _ledgers[0].NoteRefusedAttempt };
        _script = new(_market, _random, orders, _placesExits) { Sabotage = sabotage, Decided = RiskKillSoon };
        _hasLateIds = _random.Next(2) == 0;
        _bot = new(_time, [.. accounts.Zip(_disks, OptionsFor)], NewVenue, _script, _random);
    }

    public static RunResult Play(int seed, int orders) => Play(seed, orders, Sabotage.None);

    public static RunResult Play(int seed, int orders, Sabotage sabotage)
    {
        using var run = new StrategyRun(seed, orders, sabotage);
        return run.Play();
    }

    public void Dispose()
    {
        _bot.Dispose();
        _exchange.DisposeAsync().AsTask().GetAwaiter().GetResult();
        _log.Dispose();
    }

    private Venue NewVenue(string account) => _hasLateIds ? new LateIdVenue(_exchange.Venue(account, _faults)) : _exchange.Venue(account, _faults);

    private ConnectorOptions OptionsFor(string account, SlowDisk disk)
    {
        var options = Conditions.Connector(new(_random.Next()), disk);
        options.Name = account;
        options.Journal ??= disk.NewJournal();
        options.LoggerFactory = _log;
        options.SubscriptionCapacity = _random.Next(4) == 0 ? 4 : options.SubscriptionCapacity;
        return options;
    }

    private RunResult Play()
    {
        List<Violation> violations;
        try
        {
            Trade();
            violations = Finish();
        }
        catch (Exception error)
        {
            violations = [new(Rule.CleanRun, error.ToString())];
        }

        // A small subscription overflows on purpose, and the loop reads on from the journal.
        violations.AddRange(_log.Errors.Where(error => !error.Contains("subscriber", StringComparison.OrdinalIgnoreCase)).Select(error => new Violation(Rule.CleanRun, error)));
        if (_time.WasEntered)
        {
            violations.Add(new(Rule.CleanRun, "Work ran on another thread, so the seed may not repeat."));
        }

        List<string> heard = [.. _script.History.All.OfType<Heard>().Select(step => step.Event.ToJson())];
        return new(heard, Count(), [.. _script.Violations, .. violations], _ledgers[0].ToLedger(0));
    }

    private void Trade()
    {
        Conditions.Arm(_faults, _random);
        var deadline = _time.GetUtcNow() + TimeSpan.FromMinutes(2) + TimeSpan.FromSeconds(3 * _orders);
        while (!_script.IsOver)
        {
            _bot.KeepRunning();
            if (_script.Decisions > 0)
            {
                _market.Act();
            }

            switch (_random.Next(400))
            {
                case < 2:
                    KillAfter(_random.Next(300));
                    break;
                case 2 when !(_placesExits && _disks.Exists(disk => disk.IsBehind)):
                    _bot.Stop();
                    break;
                case 3 or 4 when !(_placesExits && _bot.IsStopping):
                    _disks[_random.Next(_disks.Count)].Fill();
                    KillAfter(_random.Next(10_000));
                    break;
            }

            _time.Pass(TimeSpan.FromMilliseconds(_random.Next(600)));
            _script.HasTimeRunOut = _time.GetUtcNow() > deadline;
        }
    }

    // Most of what can go wrong lies between a decision and its commits, so kills gather there.
    private void RiskKillSoon()
    {
        if (_random.Next(25) == 0)
        {
            KillAfter(_random.Next(_random.GetItems([1, 15, 400], 1)[0]));
        }
    }

    // A timer's turn falls between any two tasks of its instant.
    private void KillAfter(int milliseconds) => _time.CreateTimer(_ => Kill(), null, TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);

    private void Kill()
    {
        var isBehind = _disks.Exists(disk => disk.IsBehind);
        if (!(isBehind && _placesExits))
        {
            _killsOnFullDisk += isBehind && _bot.Connectors.Count > 0 ? 1 : 0;
            _bot.Kill();
        }
    }

    // The first check comes before all is cancelled, which would hide a lost cancel.
    private List<Violation> Finish()
    {
        _faults.Use(FaultProfile.None);
        _disks.ForEach(disk => disk.Recover());
        Wait(CatchUpTime);
        if (Check(isAllCancelled: false) is { Count: > 0 } violations)
        {
            return violations;
        }

        _script.CancelsAll = true;
        Wait(CancelTime);
        return Check(isAllCancelled: true);
    }

    private void Wait(TimeSpan time)
    {
        var step = TimeSpan.FromSeconds(1);
        for (; time > TimeSpan.Zero; time -= step)
        {
            _bot.KeepRunning();
            _time.Pass(step);
        }
    }

    private List<Violation> Check(bool isAllCancelled)
    {
        var strategy = _bot.IsRunning ? _bot.Strategy! : throw new TimeoutException("The strategy did not start after the faults had stopped.");
        var ledgers = _ledgers.ConvertAll(ledger => ledger.ToLedger(0));
        var checks = new DecisionChecks(Remembered(), [.. ledgers.SelectMany(ledger => ledger.Orders)], [.. _bot.Connectors.SelectMany(ReadJournal)]);
        var wrongPositions =
            from account in _bot.Connectors.Zip(ledgers, (connector, ledger) => (connector.Name, ledger.Account.Positions))
            from position in account.Positions
            let shown = strategy.PositionOf(account.Name, position.Key)
            where shown != position.Value
            select Violation.Of(Rule.SameAccount, $"The position of {account.Name} in {position.Key} is {position.Value}, and the strategy sees {shown}.");
        return [.. checks.All(isAllCancelled), .. wrongPositions];
    }

    private static IEnumerable<ConnectorEvent> ReadJournal(Connector connector)
    {
        using var events = connector.Subscribe(afterSequence: 0);
        while (events.TryRead(out var next))
        {
            yield return next;
        }
    }

    private List<Step> Remembered() => _script.History.LeadingTo(_bot.Strategy?.State.LastStep);

    private OrderedDictionary<string, long> Count()
    {
        var remembered = Remembered();
        var events = remembered.OfType<Heard>().Select(heard => heard.Event).ToList();
        var decidedAt = remembered.OfType<Placed>().ToDictionary(placed => placed.Request.Tag!, placed => placed.At);
        return new()
        {
            [StrategyCounts.Decided] = _script.Decisions,
            [StrategyCounts.Forgotten] = _script.Decisions - decidedAt.Count,
            [StrategyCounts.Arrived] = _ledgers.Sum(ledger => ledger.ToLedger(0).Orders.Count(order => order.Tag is not null)),
            [StrategyCounts.SentAfterRestart] = events.OfType<OrderCreated>().Count(e => e.Tag is { } tag && _bot.WentDownBetween(decidedAt.GetValueOrDefault(tag), e.Order.CreatedAt)),
            [StrategyCounts.FailedAsStale] = events.OfType<OrderFailed>().Count(e => e.Message.Contains("before a restart", StringComparison.Ordinal)),
            [StrategyCounts.Cancels] = remembered.OfType<Cancelled>().Count(),
            [StrategyCounts.Fills] = events.Count(e => e is OrderFilled or ExternalFill),
            [StrategyCounts.HeldFills] = _script.HeldFills,
            [StrategyCounts.Corrections] = _script.Corrections,
            [StrategyCounts.Callbacks] = _script.Callbacks,
            [StrategyCounts.CallbacksBehind] = _script.CallbacksBehind,
            [StrategyCounts.Candles] = remembered.OfType<SawCandle>().Count(),
            [StrategyCounts.MissedCandles] = remembered.OfType<SawCandle>().Count(candle => candle.WasMissed),
            [StrategyCounts.Kills] = _bot.Kills,
            [StrategyCounts.KillsOnFullDisk] = _killsOnFullDisk,
            [StrategyCounts.Stops] = _bot.Stops,
            [StrategyCounts.FullDisks] = _disks.Sum(disk => disk.TimesFull),
        };
    }
}
