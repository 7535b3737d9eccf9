using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>
/// Carries the news of the account to the connector after the response latency, and keeps the account as it has been reported.
/// Queries are answered from that, so they need no delay of their own and still reveal nothing early.
/// </summary>
internal sealed class AccountReports(SimulatedVenueOptions options, Ledger ledger, Timeline timeline, Connections connections)
{
    private const int RowsKept = 5_000;

    private readonly Queue<FillReport> _fills = [];
    private readonly Queue<FundingReport> _payments = [];

    // Without latency, more may yet fill at the present instant.
    private readonly TimeSpan _lag = TimeSpan.FromTicks(Math.Max(1, options.ResponseLatency.Ticks));
    private TimeSpan _latency = options.ResponseLatency;
    private DateTimeOffset _lastChangeAt = DateTimeOffset.UnixEpoch;

    public Ledger Ledger => ledger;

    /// <summary>The exchange's time up to which every fill has been reported.</summary>
    public DateTimeOffset ReportedUpTo => timeline.Now - _lastChangeAt > _lag ? timeline.Now - _lag : _lastChangeAt;

    public IReadOnlyList<FillReport> GetFills(DateTimeOffset since) => _lastChangeAt < since ? [] : [.. _fills.Where(fill => fill.Timestamp >= since)];

    public IReadOnlyList<FundingReport> GetFunding(DateTimeOffset since) => _lastChangeAt < since ? [] : [.. _payments.Where(payment => payment.Timestamp >= since)];

    /// <summary>Runs something on the connector's side, when the news of the present moment gets there.</summary>
    public void Deliver(Action arrive) => timeline.Schedule(timeline.Now + _latency, Phase.Report, arrive);

    /// <summary>For what happened at some time within a candle: the connector hears of it no later than of the candle.</summary>
    public void WithoutLatency(Action act)
    {
        _latency = TimeSpan.Zero;
        act();
        _latency = options.ResponseLatency;
    }

    public void Send(OrderReport report, Action<OrderReport> onArrival) => Deliver(() =>
    {
        onArrival(report);
        foreach (var connection in connections.All)
        {
            connection.Feed.Report(report);
        }
    });

    public void Send(SimulatedMarket market, FillReport fill) => Deliver(() =>
    {
        ledger.Apply(market, fill);
        Keep(_fills, fill, fill.Timestamp);
        Stream(feed => feed.Report(fill));
    });

    public void Send(FundingReport payment) => Deliver(() =>
    {
        ledger.Apply(payment);
        Keep(_payments, payment, payment.Timestamp);
        Stream(feed => feed.Report(payment));
    });

    private void Keep<T>(Queue<T> rows, T row, DateTimeOffset time)
    {
        _lastChangeAt = Timeline.Later(_lastChangeAt, time);
        rows.Enqueue(row);
        if (rows.Count > RowsKept)
        {
            rows.Dequeue();
        }
    }

    private void Stream(Action<VenueFeed> report)
    {
        foreach (var connection in connections.All)
        {
            report(connection.Feed);
            connection.Feed.Report(ledger.Report(ReportedUpTo));
        }
    }
}
