using TradingConnectors.Simulation.Checking;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Simulation.Tests;

/// <summary>Each venue here takes one safeguard away from the connector, and the checker has to name the promise that breaks.</summary>
public sealed class BrokenConnectorTests
{
    // Whether one seed meets the fault that a safeguard is for changes with every change in timing, so several are tried.
    private const int Seeds = 12;

    [Fact]
    public void A_venue_that_only_forwards_breaks_nothing() => Assert.Empty(Run.Play(2, orders: 250, venue => new ForwardingVenue(venue)).Violations);

    [Fact]
    public void A_timeout_taken_as_a_failure_is_caught() => Assert.Contains(Rule.NoFalseFailure, RulesBroken(venue => new FailingOnTimeout(venue)));

    [Fact]
    public void A_retry_signed_afresh_is_caught() => Assert.Contains(Rule.NoOrderTwice, RulesBroken(venue => new SigningAfresh(venue)));

    [Fact]
    public void Fills_that_are_not_deduplicated_are_caught() => Assert.Contains(Rule.EveryFillOnce, RulesBroken(venue => new DisguisingRepeats(venue)));

    [Theory]
    [InlineData(nameof(Rule.EveryFillOnce))]
    [InlineData(nameof(Rule.EveryOrderSettled))]
    public void A_connector_that_does_not_reconcile_is_caught(string rule) => Assert.Contains(Enum.Parse<Rule>(rule), RulesBroken(venue => new NeverReconciling(venue)));

    [Fact]
    public void A_cancel_that_is_dropped_is_caught() => Assert.Contains(
        Violations(venue => new DroppingCancels(venue)),
        violation => violation.Detail.EndsWith("although the strategy cancelled it.", StringComparison.Ordinal));

    private static IEnumerable<Rule> RulesBroken(Func<Venue, Venue> wrap) => Violations(wrap).Select(violation => violation.Rule);

    private static IEnumerable<Violation> Violations(Func<Venue, Venue> wrap) => Enumerable.Range(2, Seeds).SelectMany(seed => Run.Play(seed, orders: 250, wrap).Violations);

    private sealed class FailingOnTimeout(Venue inner) : ForwardingVenue(inner)
    {
        protected override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
            new Resending(await base.PrepareAsync(orders, cancellationToken), SendAsync);

        // Its limit is under the connector's, which therefore never sees a timeout.
        private async Task<SendResult> SendAsync(Submission submission, bool earlierCopyInDoubt, CancellationToken cancellationToken)
        {
            using var limit = new CancellationTokenSource(TimeSpan.FromMilliseconds(900), TimeProvider);
            try
            {
                return await submission.SendAsync(earlierCopyInDoubt, limit.Token);
            }
            catch (OperationCanceledException)
            {
                return SendResult.Refused(new(EndReason.Exchange, "The request timed out."));
            }
        }
    }

    private sealed class SigningAfresh(Venue inner) : ForwardingVenue(inner)
    {
        protected override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
            new Resending(await base.PrepareAsync(orders, cancellationToken), async (first, isRetry, token) =>
                await (isRetry ? await base.PrepareAsync(orders, token) : first).SendAsync(isRetry, token));
    }

    /// <summary>Gives a fill a new trade id each time that it is read again, so that the connector cannot know it.</summary>
    private sealed class DisguisingRepeats(Venue inner) : ForwardingVenue(inner)
    {
        private readonly HashSet<string> _read = [];

        protected override async Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
            [.. (await base.GetFillsAsync(since, cancellationToken)).Select(fill => _read.Add(fill.TradeId) ? fill : fill with { TradeId = $"{fill.TradeId} again" })];
    }

    private sealed class NeverReconciling(Venue inner) : ForwardingVenue(inner)
    {
        protected override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
            Task.FromResult<IReadOnlyList<FillReport>>([]);

        protected override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) => Task.FromResult<IReadOnlyList<OrderReport>>([]);

        protected override Task<OrderReport?> GetOrderAsync(SentOrder order, CancellationToken cancellationToken) => Task.FromResult<OrderReport?>(null);
    }

    private sealed class DroppingCancels(Venue inner) : ForwardingVenue(inner)
    {
        protected override Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
            Task.FromResult<IReadOnlyList<CancelReply>>([.. orders.Select(_ => CancelReply.Accepted)]);
    }

    private sealed class Resending(Submission inner, Func<Submission, bool, CancellationToken, Task<SendResult>> send) : Submission
    {
        public override IReadOnlyList<OrderTicket> Tickets => inner.Tickets;

        public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken) => send(inner, earlierCopyInDoubt, cancellationToken);

        public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
            inner.SettleAsync(orders, cancellationToken);
    }
}
