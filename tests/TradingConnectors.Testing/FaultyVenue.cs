using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Testing;

/// <summary>A real venue behind a network that the test controls.</summary>
public sealed class FaultyVenue(Venue inner) : ForwardingVenue(inner)
{
    private readonly ConcurrentDictionary<Feed, bool> _feedsWithFills = new();
    private VenueFeed? _feed;
    private volatile bool _isStreamCut;
    private int _sends;
    private int _answers;
    private Submission? _lastSent;
    private int _cancels;

    /// <summary>Orders never reach the exchange.</summary>
    public bool LosesRequests { get; set; }

    /// <summary>Orders reach the exchange, and its answers do not come back.</summary>
    public bool LosesReplies { get; set; }

    /// <summary>Orders are on their way until this completes.</summary>
    public Task Delay { get; set; } = Task.CompletedTask;

    /// <summary>The answers to orders are on their way until this completes.</summary>
    public Task ReplyDelay { get; set; } = Task.CompletedTask;

    /// <summary>The real venue stays open for <see cref="DeliverLateAsync"/>.</summary>
    public bool OutlivesConnector { get; set; }

    /// <summary>The next connection succeeds, but too late for the connector.</summary>
    public bool ConnectsTooLate { get; set; }

    public int ConnectionsThatReportedFills => _feedsWithFills.Count;

    public int SendsAnswered => Volatile.Read(ref _answers);

    public int SendsBegun => Volatile.Read(ref _sends);

    public int CancelsAnswered => Volatile.Read(ref _cancels);

    /// <summary>Drops the account's messages and the candles without a word.</summary>
    public void MuteStream() => _isStreamCut = true;

    /// <summary>Ends a time of dropped messages as a reconnect does.</summary>
    public void Reconnect()
    {
        _feed!.StreamLost("The test cut the stream.");
        _isStreamCut = false;
        _feed.StreamRestored();
    }

    /// <summary>Lets a copy of the last request reach the exchange, as a slow network might, and closes the real venue.</summary>
    public async Task<SendResult> DeliverLateAsync()
    {
        var result = await _lastSent!.SendAsync(earlierCopyInDoubt: true, CancellationToken.None);
        await base.CloseAsync();
        return result;
    }

    protected internal override async Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken)
    {
        _feed = feed;
        await base.ConnectAsync(new Feed(this, feed), cancellationToken);
        if (ConnectsTooLate)
        {
            ConnectsTooLate = false;
            throw new TimeoutException("The connection came too late.");
        }
    }

    protected override ValueTask CloseAsync() => OutlivesConnector ? ValueTask.CompletedTask : base.CloseAsync();

    protected internal override async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken) =>
        new FaultySubmission(this, await base.PrepareAsync(orders, cancellationToken));

    protected internal override async ValueTask<Submission> PrepareReplacementsAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) =>
        new FaultySubmission(this, await base.PrepareReplacementsAsync(replacements, cancellationToken));

    protected internal override async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var replies = await base.CancelAsync(orders, cancellationToken);
        Interlocked.Increment(ref _cancels);
        return replies;
    }

    private sealed class FaultySubmission(FaultyVenue venue, Submission inner) : Submission
    {
        public override IReadOnlyList<OrderTicket> Tickets => inner.Tickets;

        public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
        {
            venue._lastSent = inner;
            Interlocked.Increment(ref venue._sends);
            await venue.Delay;
            var result = venue.LosesRequests ? throw new IOException("The request was lost.") : await inner.SendAsync(earlierCopyInDoubt, cancellationToken);
            Interlocked.Increment(ref venue._answers);
            await venue.ReplyDelay;
            return venue.LosesReplies ? throw new IOException("The reply was lost.") : result;
        }

        public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
            inner.SettleAsync(orders, cancellationToken);

        protected override void Release() => inner.Dispose();
    }

    private sealed class Feed(FaultyVenue venue, VenueFeed feed) : VenueFeed
    {
        public override ILoggerFactory LoggerFactory => feed.LoggerFactory;

        private VenueFeed? Unmuted => venue._isStreamCut ? null : feed;

        public override void Report(OrderReport report) => Unmuted?.Report(report);

        public override void Report(FillReport report)
        {
            venue._feedsWithFills[this] = true;
            Unmuted?.Report(report);
        }

        public override void Report(FundingReport report) => Unmuted?.Report(report);

        public override void Report(AccountReport account) => Unmuted?.Report(account);

        public override void Report(OrderBook book) => feed.Report(book);

        public override void Report(MarketPrices prices) => feed.Report(prices);

        public override void Report(MarketTrade trade) => feed.Report(trade);

        public override void Report(Candle candle) => Unmuted?.Report(candle);

        public override void MarketDataLost(string tradingPair, MarketDataKind kind) => feed.MarketDataLost(tradingPair, kind);

        public override void StreamLost(string cause) => feed.StreamLost(cause);

        public override void StreamRestored() => feed.StreamRestored();

        public override void MessageMissed() => feed.MessageMissed();

        public override void MarketsChanged() => feed.MarketsChanged();

        // The exchange does not stand still for an order that the network holds up.
        public override Task WhenSentAsync(CancellationToken cancellationToken) =>
            venue.Delay.IsCompleted ? feed.WhenSentAsync(cancellationToken) : Task.CompletedTask;
    }
}
