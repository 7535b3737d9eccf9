using System.Diagnostics;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Bots;
using TradingConnectors.Soak.Exchanges;
using TradingConnectors.Soak.Supervision;

namespace TradingConnectors.Soak;

/// <summary>
/// Checks one bot once the faults have stopped. Events and books only grow, so what is false stays false, and only what
/// is still on its way can pass by waiting.
/// </summary>
internal sealed class Audit(SupervisedBot bot, Insider insider, int account, TimeSpan catchUpLimit)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    // A late request runs up to 10 seconds after its client gave up, which on a socket is taken to be after 10 seconds.
    private static readonly TimeSpan LastRequestTime = TimeSpan.FromSeconds(21);

    private IReadOnlyList<Violation> _found = [];

    public Evidence Evidence { get; private set; } = null!;

    public IEnumerable<Violation> Violations => _found
        .Concat(bot.Transcript.Errors.Select(error => new Violation(Rule.CleanRun, error)))
        .Select(violation => violation with { Detail = $"Bot {account}: {violation.Detail}" });

    // The first check comes before the cancels, which would make the connector look its orders up. The last sees all that was published.
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var lastRequests = Task.Delay(LastRequestTime, cancellationToken);
        if (!await PassesInTimeAsync(isAllCancelled: false, cancellationToken))
        {
            return;
        }

        bot.Tell(BotLines.CancelAll);
        if (await PassesInTimeAsync(isAllCancelled: true, cancellationToken))
        {
            await lastRequests;
            await bot.DisposeAsync();
            Check(isAllCancelled: true);
        }
    }

    private async Task<bool> PassesInTimeAsync(bool isAllCancelled, CancellationToken cancellationToken)
    {
        var begunAt = Stopwatch.GetTimestamp();
        do
        {
            bot.Tell(BotLines.AskForReport);

            // The checker takes a while over a long run, and must leave the bots their share of the processor.
            await Task.Delay(Pause * (1 + (bot.Transcript.LastSequence / 5_000)), cancellationToken);
            Check(isAllCancelled);
        }
        while (_found.Count > 0 && Stopwatch.GetElapsedTime(begunAt) < catchUpLimit);

        return _found.Count == 0;
    }

    private void Check(bool isAllCancelled)
    {
        var transcript = bot.Transcript;
        var report = transcript.Report ?? new(IsReady: false, new() { Positions = new Dictionary<string, decimal>(), Balance = 0 }, [], []);
        Evidence = new()
        {
            Events = transcript.Events,
            Placements = transcript.Placements,
            Ledger = insider.Read(account, (books, balance) => books.ToLedger(transcript.TagOf, balance())),
            Connector = report.Account,
            Unconfirmed = report.Unconfirmed,
            LiveIds = report.LiveIds,
            Obstacles = [.. transcript.Obstacles, .. insider.ObstaclesOf(account)],
            Readings = transcript.Readings,
            IsAllCancelled = isAllCancelled,
        };
        _found = [.. Checker.Check(Evidence), .. report.IsReady ? [] : new Violation[] { new(Rule.CleanRun, "The connector is not ready.") }];
    }
}
