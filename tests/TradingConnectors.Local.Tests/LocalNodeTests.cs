using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Venues;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

/// <summary>What a well-behaved connector never provokes: repeats, overtaking, and more history than is kept.</summary>
public class LocalNodeTests
{
    private readonly FakeTimeProvider _clock = new();
    private readonly LocalNode _node;
    private readonly LocalAccount _alice;

    public LocalNodeTests()
    {
        _node = LocalNode.Start(new() { TimeProvider = _clock, SimulatedMarket = false });
        _alice = _node.Accounts.Get("alice");
    }

    [Fact]
    public async Task A_submission_runs_once_even_after_the_chain_has_forgotten_its_id()
    {
        Submit("bob", LongTerm(Ask(5, 60_000)));
        using var submission = new LocalSubmission(_node, [Draft(LongTerm(Bid(1, 60_000)))]);
        var first = await SendAsync(submission);
        Step(3);

        Assert.Same(first, await SendAsync(submission));
        Step(3);
        Assert.Equal(1, _alice.FillCount);
    }

    [Fact]
    public async Task Resolving_shuts_an_unsent_submission_out_for_good()
    {
        var order = Draft(Bid(1, 60_000));
        using var submission = new LocalSubmission(_node, [order]);

        await submission.SettleAsync([], TestContext.Current.CancellationToken);
        await SendAsync(submission);

        Assert.Equal((ReportedStatus.Rejected, EndReason.NeverArrived), (order.Report!.Status, order.Report.Reason));
        Assert.Empty(_alice.LiveOrders);
    }

    [Fact]
    public void A_cancel_that_overtakes_its_order_bars_a_short_term_one_and_misses_a_long_term_one()
    {
        LocalOrder shortTerm = Draft(Bid(1, 60_000)), longTerm = Draft(LongTerm(Bid(1, 60_000)));

        Assert.Equal([CancelReply.Accepted, CancelReply.Accepted, CancelReply.NotFound], new[] { shortTerm, shortTerm, longTerm }.Select(_node.Cancel));
        _node.Submit(shortTerm);
        _node.Submit(longTerm);
        Assert.Null(longTerm.Report);
        Step(1);

        Assert.Equal((ReportedStatus.Rejected, EndReason.CancelRequested), (shortTerm.Report!.Status, shortTerm.Report.Reason));
        Assert.Equal(ReportedStatus.Open, longTerm.Report!.Status);
    }

    [Fact]
    public void A_short_term_order_that_arrives_after_its_good_til_block_is_rejected()
    {
        var order = Draft(Bid(1, 60_000));
        Step(4);

        _node.Submit(order);

        Assert.Equal((ReportedStatus.Rejected, EndReason.Expired), (order.Report!.Status, order.Report.Reason));
    }

    [Fact]
    public void A_long_term_order_is_taken_when_the_clock_is_far_ahead_of_the_last_block()
    {
        _clock.Advance(TimeSpan.FromDays(30));

        var order = Submit("alice", LongTerm(Bid(1, 60_000)));
        Step(1);

        Assert.Equal(ReportedStatus.Open, order.Report!.Status);
    }

    [Fact]
    public void On_a_frozen_clock_an_account_report_falls_strictly_between_the_fills_it_counts_and_the_rest()
    {
        Trade(2);
        var report = _node.ReportOn(_alice);
        Trade(2);

        var times = _alice.GetFills(DateTimeOffset.MinValue).Select(fill => fill.Timestamp).ToList();
        times.Insert(2, report.Timestamp);
        Assert.Equal(times.Distinct().Order(), times);
        Assert.Equal(2, _alice.GetFills(report.Timestamp).Count);
        Assert.Equal(3, _alice.GetFills(times[1]).Count);
    }

    [Fact]
    public void An_account_remembers_only_its_latest_fills_and_ended_orders()
    {
        var orders = Trade(LocalAccount.HistoryLimit + 1);

        var fills = _alice.GetFills(DateTimeOffset.MinValue);
        Assert.Equal(orders.Skip(1).Select(order => order.WireId), fills.Select(fill => fill.WireId));
        Assert.Equal(LocalAccount.HistoryLimit, fills.DistinctBy(fill => fill.TradeId).Count());
        Assert.Null(_node.Ledger.Find(orders[0].Id));
        Assert.Same(orders[1], _node.Ledger.Find(orders[1].Id));
    }

    private static Task<SendResult> SendAsync(Submission submission) => submission.SendAsync(earlierCopyInDoubt: true, TestContext.Current.CancellationToken);

    private LocalOrder Draft(OrderRequest request) => _node.Drafter.Draft(_alice, request);

    private LocalOrder Submit(string account, OrderRequest request)
    {
        var order = _node.Drafter.Draft(_node.Accounts.Get(account), request);
        _node.Submit(order);
        return order;
    }

    private List<LocalOrder> Trade(int fills)
    {
        Submit("bob", Ask(fills * 0.0001m, 60_000));
        List<LocalOrder> orders = [.. Enumerable.Range(0, fills).Select(_ => Submit("alice", Bid(0.0001m, 60_000)))];
        Step(1);
        return orders;
    }

    private void Step(int blocks)
    {
        for (; blocks > 0; blocks--)
        {
            _node.MakeBlock(_clock.GetUtcNow());
        }
    }
}
