using System.Diagnostics;
using TradingConnectors.Local;
using TradingConnectors.Sandbox;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Exchanges;
using TradingConnectors.Soak.Supervision;

namespace TradingConnectors.Soak;

/// <summary>Bots trade on the sandbox under faults and kills until every floor is reached. Then all that stops, and the checker has its say.</summary>
internal sealed class SoakRun
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(30);

    private readonly long _startedAt = Stopwatch.GetTimestamp();
    private readonly string _folder = Directory.CreateTempSubdirectory("tconn-soak-").FullName;
    private readonly List<SupervisedBot> _bots = [];
    private readonly SoakPlan _plan;
    private readonly SandboxServer _server;
    private readonly Insider _insider;
    private readonly Outages _outages;
    private readonly TextWriter _progress;
    private readonly Random _random;

    private SoakRun(SoakPlan plan, SandboxServer server, TimeProvider clock, TextWriter progress)
    {
        _plan = plan;
        _server = server;
        _progress = progress;
        _random = new(plan.Seed);
        _insider = Insider.Of(plan, server, clock);
        _outages = new(plan.Venue, server, _random);
    }

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(_startedAt);

    public static async Task<SoakResult> PlayAsync(SoakPlan plan, TextWriter progress, CancellationToken cancellationToken)
    {
        var clock = ShiftedClock.BeforeTheHour(plan.FundingAfter);
        await using var server = await SandboxServer.StartAsync(SoakSandbox.OptionsFor(plan, clock), cancellationToken);
        var result = await new SoakRun(plan, server, clock, progress).PlayAsync(clock, cancellationToken);
        result.Keep();
        return result;
    }

    private async Task<SoakResult> PlayAsync(ShiftedClock clock, CancellationToken cancellationToken)
    {
        Say($"seed {_plan.Seed}, {_plan.Bots} bots, files in {_folder}");
        _bots.AddRange(Enumerable.Range(0, _plan.Bots).Select(account => StartBot(account, clock)));
        var audits = _bots.Select((bot, account) => new Audit(bot, _insider, account, _plan.CatchUpLimit)).ToList();
        try
        {
            await TradeAsync(cancellationToken);
            Say($"the faults, the kills and the market stop");
            _server.Faults.Use(FaultProfile.None);
            _outages.End();
            _bots.ForEach(bot => bot.StopTrading());
            _insider.StopMarket();
            await AuditAsync(audits, cancellationToken);
        }
        finally
        {
            await Task.WhenAll(_bots.Select(bot => bot.DisposeAsync().AsTask()));
        }

        Say($"the bots have stopped");
        var counts = Count();
        return new(_plan, _folder, counts, audits.ConvertAll(audit => audit.Evidence), [.. audits.SelectMany(audit => audit.Violations), .. CheckFloors(counts)]);
    }

    private SupervisedBot StartBot(int account, ShiftedClock clock)
    {
        var name = Path.Combine(_folder, $"bot-{account}");
        var setup = _insider.SetupOf(account) with { ClockShift = clock.Shift, Journal = $"{name}.db", Seed = _random.Next(), IsRationed = _plan.IsRationed, MaxQueueTime = _plan.MaxQueueTime };
        return new(setup, new Transcript($"{name}.log", clock, served => _insider.Date(account, served)), _plan.OrdersPerLife);
    }

    private async Task TradeAsync(CancellationToken cancellationToken)
    {
        var outsiders = new Outsiders(_server, _insider, _plan.Venue, _random);
        var progressDue = ProgressInterval;
        for (var counts = Count(); CheckFloors(counts).Count > 0 && MayGoOn(); counts = Count())
        {
            // Whatever happens before a bot's first start is its baseline, and raises no event.
            outsiders.Act(Enumerable.Range(0, _bots.Count).Where(account => _bots[account].Transcript.WasReady));
            var behind = Counts.Behind(counts, _plan);
            ArmRareFaults(behind);
            _outages.Act(Elapsed, isWanted: Counts.OfOutages.Any(behind.Contains) && _bots.Exists(bot => bot.Transcript.IsServed));
            if (Elapsed >= progressDue)
            {
                progressDue += ProgressInterval;
                Say($"{counts[Counts.Arrived]:N0} orders, {counts[Counts.Fills]:N0} fills, {counts[Counts.Kills]} kills; {CheckFloors(counts).Count} floors to reach. {CheckFloors(counts)[0].Detail}");
            }

            await Task.Delay(Tick, cancellationToken);
        }
    }

    // At its harsh rate a chain halts about once in ten minutes. Whatever falls behind its floor fires more often than that rate.
    private void ArmRareFaults(HashSet<string> behind)
    {
        var faults = _server.Faults;
        foreach (var fault in Counts.FaultsOn(_plan.Venue).Where(fault => behind.Contains(fault.ToString()) && faults.TimesArmedOnce(fault) == 0))
        {
            faults.ArmOnce(fault);
        }
    }

    private async Task AuditAsync(List<Audit> audits, CancellationToken cancellationToken)
    {
        var all = Task.WhenAll(audits.Select(audit => audit.RunAsync(cancellationToken)));
        while (await Task.WhenAny(all, Task.Delay(ProgressInterval, CancellationToken.None)) != all)
        {
            var open = audits.SelectMany(audit => audit.Violations).ToList();
            Say($"{open.Count} findings are open. {open.FirstOrDefault()}");
        }

        await all;
    }

    private bool MayGoOn() => Elapsed < _plan.TradingLimit && _bots.TrueForAll(bot => bot.Transcript.Errors.Count == 0);

    private IReadOnlyList<Violation> CheckFloors(IReadOnlyDictionary<string, long> counts) => Checker.CheckFloors(counts, Counts.FloorsFor(_plan));

    private OrderedDictionary<string, long> Count()
    {
        var ofBots = _bots.SelectMany((bot, account) => _insider.Read(account, (books, _) => Counts.Of(bot, books)));
        var counts = new OrderedDictionary<string, long>(ofBots.AggregateBy(count => count.Key, 0L, (sum, count) => sum + count.Value));
        foreach (var fault in Counts.FaultsOn(_plan.Venue))
        {
            counts[fault.ToString()] = _server.Faults.TimesFired(fault);
        }

        counts[Counts.Outages] = _outages.Count;
        return counts;
    }

    private void Say(FormattableString news) => _progress.WriteLine(FormattableString.Invariant($"{_plan.Name} {Elapsed:hh\\:mm\\:ss}  {news}"));
}
