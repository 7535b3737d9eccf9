using TradingConnectors.Venues;

namespace TradingConnectors.Testing;

/// <summary>Lets a test ask a running venue what its connector would, and hands the answers to that connector.</summary>
public sealed class TappedVenue(Venue inner) : ForwardingVenue(inner)
{
    private AccountReport? _nextAccount;
    private volatile TaskCompletionSource<SendResult> _sent = new();

    public VenueFeed Feed { get; private set; } = null!;

    /// <summary>The ticket of the latest order.</summary>
    public OrderTicket? LastTicket { get; private set; }

    public Task ReadRulesAsync() => base.GetTradingRulesAsync(default);

    public async Task ReadBookAsync(string pair) => Feed.Report(await base.GetOrderBookAsync(pair, default));

    public async Task ReadOpenOrdersAsync() => (await base.GetOpenOrdersAsync(default)).ToList().ForEach(Feed.Report);

    public async Task ReadFillsAsync() => (await base.GetFillsAsync(DateTimeOffset.UnixEpoch, default)).ToList().ForEach(Feed.Report);

    public async Task ReadFundingAsync() => (await base.GetFundingAsync(DateTimeOffset.UnixEpoch, default)).ToList().ForEach(Feed.Report);

    public Task RequestCancelAsync(SentOrder order) => base.CancelAsync([order], default);

    public async Task ReadOrderAsync(SentOrder order)
    {
        if (await base.GetOrderAsync(order, default) is { } report)
        {
            Feed.Report(report);
        }
    }

    /// <summary>Only a reconciliation compares positions, so the answer is kept for the next.</summary>
    public async Task ReadAccountAsync() => Volatile.Write(ref _nextAccount, await base.GetAccountAsync(default));

    internal bool HasAccountWaiting => Volatile.Read(ref _nextAccount) is not null;

    /// <summary>What the next attempt to send an order shows.</summary>
    internal Task<SendResult> NextSendAsync() => (_sent = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) => base.ConnectAsync(Feed = feed, cancellationToken);

    protected internal override async Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
        Interlocked.Exchange(ref _nextAccount, null) ?? await base.GetAccountAsync(cancellationToken);

    protected internal override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        var submission = await base.PrepareAsync(orders, cancellationToken);
        LastTicket = submission.Tickets[0];
        return new TappedSubmission(submission, _sent);
    }

    private sealed class TappedSubmission(Submission inner, TaskCompletionSource<SendResult> sent) : Submission
    {
        public override IReadOnlyList<OrderTicket> Tickets => inner.Tickets;

        public override bool SendsOrdersApart => inner.SendsOrdersApart;

        public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
        {
            var sending = inner.SendAsync(earlierCopyInDoubt, cancellationToken);
            await Task.WhenAny(sending);
            sent.TrySetFromTask(sending);
            return await sending;
        }

        public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) => inner.SettleAsync(orders, cancellationToken);

        protected override void Release() => inner.Dispose();
    }
}
