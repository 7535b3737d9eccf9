namespace TradingConnectors.Simulation.Checking;

/// <summary>Holds a connector's events against the exchange's ledger. It uses no type of the connector's or the exchange's.</summary>
public static class Checker
{
    public static IReadOnlyList<Violation> Check(Evidence evidence)
    {
        List<LoggedEvent> events = [.. evidence.Events.Select(LoggedEvent.Parse)];
        return
        [
            .. new OrderChecks(evidence, events).All(),
            .. CheckSequence(events),
            .. CheckFills(evidence.Ledger, events),
            .. CheckFunding(evidence.Ledger, events),
            .. CheckAccount(evidence.Ledger.Account, evidence.Connector),
            .. CheckLastWords(evidence.Ledger.Account, events),
            .. ExitChecks.Of(evidence, events),
            .. CheckAges(evidence.Readings),
        ];
    }

    /// <summary>Keeps an idle run from passing: each count must reach its floor, and one that is missing is zero.</summary>
    public static IReadOnlyList<Violation> CheckFloors(IReadOnlyDictionary<string, long> counts, IReadOnlyDictionary<string, long> floors) =>
    [
        .. floors
            .Where(floor => counts.GetValueOrDefault(floor.Key) < floor.Value)
            .Select(floor => Violation.Of(Rule.Floor, $"'{floor.Key}' is {counts.GetValueOrDefault(floor.Key)}, under its floor of {floor.Value}.")),
    ];

    private static IEnumerable<Violation> CheckAges(IReadOnlyList<Reading> readings) => readings
        .Where(reading => reading.At - reading.TrueAt > reading.Bound)
        .Select(reading => Violation.Of(Rule.NothingStale, $"At {reading.At:O} {reading.What} passed for fresh at the age of {reading.At - reading.TrueAt}, over its bound of {reading.Bound}."));

    private static IEnumerable<Violation> CheckSequence(List<LoggedEvent> events) => events
        .Where((e, index) => e.Sequence != index + 1 || e.StreamId != events[0].StreamId)
        .Take(1)
        .Select(e => Violation.Of(Rule.UnbrokenSequence, $"Event {e.Sequence} of stream {e.StreamId} is out of place."));

    private static IEnumerable<Violation> CheckFills(ExchangeLedger ledger, List<LoggedEvent> events)
    {
        var reported = events.Where(e => e.Type is "ORDER_FILLED" or "EXTERNAL_FILL").ToLookup(e => e.TradeId);
        var own = ledger.Orders.Where(order => order.Tag is not null).ToDictionary(order => order.ExchangeOrderId, order => order.Tag);
        foreach (var fill in ledger.Fills)
        {
            var reports = reported[fill.TradeId].ToList();
            if (reports is not [var report])
            {
                yield return Violation.Of(Rule.EveryFillOnce, $"Trade {fill.TradeId} of order {fill.ExchangeOrderId} was reported {reports.Count} times.");
            }
            else if (!IsFaithful(report, fill) || report.Tag != own.GetValueOrDefault(fill.ExchangeOrderId ?? ""))
            {
                yield return Violation.Of(Rule.EveryFillOnce, $"Event {report.Sequence} has other terms or another owner than {fill}.");
            }
        }

        foreach (var invented in reported.Select(reports => reports.Key).Except(ledger.Fills.Select(fill => fill.TradeId)))
        {
            yield return Violation.Of(Rule.EveryFillOnce, $"Trade {invented} was reported, and never happened.");
        }
    }

    // A modified order's events carry its latest exchange id, so the tag says whose fill it is.
    private static bool IsFaithful(LoggedEvent report, LedgerFill fill) =>
        (report.TradingPair, report.Side, report.Price, report.Amount, report.Fee) == (fill.TradingPair, fill.Side, fill.Price, fill.Amount, fill.Fee)
        && (report.Tag is not null || report.ExchangeOrderId == fill.ExchangeOrderId);

    private static IEnumerable<Violation> CheckFunding(ExchangeLedger ledger, List<LoggedEvent> events)
    {
        List<decimal> paid = [.. events.Where(e => e.Type == "FUNDING_PAID").Select(e => e.Amount.GetValueOrDefault()).Order()];
        if (!paid.SequenceEqual(ledger.Funding.Order()))
        {
            yield return Violation.Of(Rule.EveryPaymentOnce, $"{paid.Count} payments of {paid.Sum()} were reported, for {ledger.Funding.Count} of {ledger.Funding.Sum()}.");
        }
    }

    // A strategy that follows the events has to end up with the true positions too.
    private static IEnumerable<Violation> CheckLastWords(AccountView truth, List<LoggedEvent> events) => events
        .Where(e => e.Type == "POSITION_CHANGED")
        .GroupBy(e => e.TradingPair!, (_, changes) => changes.Last())
        .Where(last => last.Amount != truth.Positions.GetValueOrDefault(last.TradingPair!))
        .Select(last => Violation.Of(Rule.SameAccount, $"Event {last.Sequence} is the last word on {last.TradingPair}, and {last.Amount} is not the position."));

    private static IEnumerable<Violation> CheckAccount(AccountView truth, AccountView shown)
    {
        foreach (var pair in truth.Positions.Keys.Union(shown.Positions.Keys))
        {
            var (held, believed) = (truth.Positions.GetValueOrDefault(pair), shown.Positions.GetValueOrDefault(pair));
            if (held != believed)
            {
                yield return Violation.Of(Rule.SameAccount, $"The position in {pair} is {held}, and the connector shows {believed}.");
            }
        }

        if (truth.Balance != shown.Balance)
        {
            yield return Violation.Of(Rule.SameAccount, $"The balance is {truth.Balance}, and the connector shows {shown.Balance}.");
        }
    }
}
