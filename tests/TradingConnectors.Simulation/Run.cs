using TradingConnectors.Local;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Simulation.World;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation;

/// <summary>One seed: the production connector trades under faults, the faults stop, and the checker has its say.</summary>
internal sealed class Run : IDisposable
{
    private const string Account = "bot";

    // Longer than any fault or downtime lasts, together with a pause between reconciliations and the lag of queries.
    private static readonly TimeSpan CatchUpTime = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan TwapTime = TimeSpan.FromMinutes(5);

    // A cancelled short-term order lasts for up to 40 blocks.
    private static readonly TimeSpan CancelTime = TimeSpan.FromSeconds(45);

    private readonly int _orders;
    private readonly Random _random;
    private readonly VirtualTime _time;
    private readonly EngineLedger _ledger;
    private readonly LocalExchange _exchange;
    private readonly FaultPlan _faults;
    private readonly SlowDisk _disk;
    private readonly ErrorLog _log = new();
    private readonly Bot _bot;
    private readonly Market _market;
    private readonly Freshness _freshness;
    private readonly List<Obstacle> _obstacles = [];
    private readonly Func<OrderRequest, OrderRequest> _disguise;
    private bool _wasStarved;
    private Connector? _watching;

    private Run(int seed, int orders, Func<Venue, Venue> wrap, RiskOptions? risk, Func<OrderRequest, OrderRequest>? disguise = null)
    {
        _orders = orders;
        _disguise = disguise ?? (request => request);
        _random = new(seed);
        _time = new(Conditions.Start(_random), new(_random.Next()));
        _faults = new(_random.Next());
        _disk = new(_time, new(_random.Next()));
        var maker = new OrderMaker(_random, orders);
        _ledger = new(Account, _time, maker);

        var rules = Conditions.Exchange(_random);
        rules.TimeProvider = _time;
        rules.EngineObserver = Observe;
        _exchange = new(rules);
        var funds = Conditions.Funds(_random);
        _exchange.SetBalance(Account, funds);
        _market = new(_exchange, Account, funds, maker, _random) { PlacesOrders = risk is null, Refused = _ledger.NoteRefusedAttempt };

        var options = Conditions.Connector(new(_random.Next()), _disk);
        options.LoggerFactory = _log;
        options.Risk = risk ?? new();
        _freshness = new(_time, rules.BlockInterval, options);
        _freshness.NoteMarks(_exchange);
        _bot = new(_time, () => wrap(new Witness(_exchange.Venue(Account, _faults), _ledger, _freshness, _obstacles)), options, _random);
    }

    public static RunResult Play(int seed, int orders) => Play(seed, orders, venue => venue);

    /// <summary>Plays a seed with something between the connector and its venue.</summary>
    public static RunResult Play(int seed, int orders, Func<Venue, Venue> wrap)
    {
        using var run = new Run(seed, orders, wrap, risk: null);
        return run.Play();
    }

    /// <summary>Plays a seed under risk limits, with the bot as the only program that places orders for its account.</summary>
    public static RunResult Play(int seed, int orders, RiskOptions risk)
    {
        using var run = new Run(seed, orders, venue => venue, risk);
        return run.Play();
    }

    /// <summary>Plays a seed in which the connector gets each order changed, while the checker knows it as it was meant.</summary>
    public static RunResult PlayDisguised(int seed, int orders, Func<OrderRequest, OrderRequest> disguise)
    {
        using var run = new Run(seed, orders, venue => venue, risk: null, disguise);
        return run.Play();
    }

    public void Dispose()
    {
        _exchange.DisposeAsync().AsTask().GetAwaiter().GetResult();
        _log.Dispose();
    }

    private void Observe(Engine.EngineEvent happened)
    {
        _ledger.Apply(happened);
        if (happened is Engine.BlockCommitted)
        {
            _freshness.NoteMarks(_exchange);
        }
    }

    private RunResult Play()
    {
        List<Violation> violations;
        try
        {
            Trade();
            violations = Settle();
        }
        catch (Exception error)
        {
            violations = [new(Rule.CleanRun, error.ToString())];
        }

        violations.AddRange(_log.Errors.Select(error => new Violation(Rule.CleanRun, error)));
        if (_time.WasEntered)
        {
            violations.Add(new(Rule.CleanRun, "Work ran on another thread, so the seed may not repeat."));
        }

        var ledger = _ledger.ToLedger(0);
        return new(_bot.Events, Counts.Of(_bot, ledger, _faults, _disk, _freshness, _wasStarved), violations, ledger);
    }

    // Under the worst mixes, with a crash a minute, a connector is rarely ready. It has to be once they stop.
    private void Trade()
    {
        Conditions.Arm(_faults, _random);
        if (TryPlaceAll(withRestarts: true))
        {
            return;
        }

        _wasStarved = true;
        _faults.Use(FaultProfile.None);
        if (!TryPlaceAll(withRestarts: false))
        {
            throw new TimeoutException("The connector did not get ready to trade, even without faults.");
        }
    }

    private bool TryPlaceAll(bool withRestarts)
    {
        var trader = new RandomTrader(_bot, _market, _time, _disguise, _random);
        var deadline = _time.GetUtcNow() + TimeSpan.FromMinutes(10) + TimeSpan.FromSeconds(_orders);
        while (_bot.Placements.Count < _orders && _time.GetUtcNow() < deadline)
        {
            Act(trader);

            // What comes next often finds the connector in the middle of something.
            _time.RunSome(_random.Next(12));
            if (withRestarts)
            {
                _bot.RiskRestart(_disk);
            }

            if (_random.Next(3) > 0)
            {
                _time.Pass(TimeSpan.FromMilliseconds(_random.Next(600)));
            }
        }

        return _bot.Placements.Count >= _orders;
    }

    private void Act(RandomTrader trader)
    {
        _bot.KeepRunning();
        if (_bot.Connector is { } connector)
        {
            if (_watching != connector)
            {
                _watching = connector;
                _ = connector.WatchPricesAsync("SOL-USD", CancellationToken.None);
            }

            _freshness.Read(connector);
            trader.Act(connector);
        }

        // Whatever happens before the first start is the baseline, and raises no event.
        if (_bot.HasBeenReady)
        {
            _market.Act();
        }
    }

    // The first check comes before the cancels, which would make the connector look its orders up.
    private List<Violation> Settle()
    {
        _faults.Use(FaultProfile.None);
        _disk.Recover();
        Wait(_random.Next(5) == 0 ? CatchUpTime + TwapTime : CatchUpTime);
        var connector = _bot.Connector ?? throw new TimeoutException("The connector did not start after the faults had stopped.");
        if (Check(connector, isAllCancelled: false) is { Count: > 0 } violations)
        {
            return violations;
        }

        _ = connector.CancelAllAsync(new() { IncludeExternal = true }, CancellationToken.None);
        Wait(CancelTime);
        return Check(connector, isAllCancelled: true);
    }

    private void Wait(TimeSpan time)
    {
        var step = TimeSpan.FromSeconds(1);
        for (; time > TimeSpan.Zero; time -= step)
        {
            _time.Pass(step);
            _bot.KeepRunning();
        }
    }

    private List<Violation> Check(Connector connector, bool isAllCancelled) =>
    [
        .. Checker.Check(new()
        {
            Events = _bot.Events,
            Placements = _bot.Placements,
            Ledger = _ledger.ToLedger(_exchange.GetBalance(Account).Total),
            Connector = new()
            {
                Positions = connector.Positions.ToDictionary(position => position.TradingPair, position => position.Amount),
                Balance = connector.GetBalance("USDC").Total,
            },
            Unconfirmed = [.. connector.OpenOrders.Where(order => order.IsUnconfirmed).Select(order => order.ClientOrderId.ToString())],
            IsAllCancelled = isAllCancelled,
            Obstacles = [.. _obstacles, .. _ledger.ExitShareRanOut],
            Readings = _freshness.Readings,
        }),
        .. _bot.Cancelled.Distinct()
            .Where(id => connector.GetOrder(id) is { IsDone: false })
            .Select(id => Violation.Of(Rule.EveryOrderSettled, $"{id} is live although the strategy cancelled it.")),
    ];
}
