using Microsoft.Extensions.Logging;
using TradingConnectors.Runtime;
using TradingConnectors.Venues;

namespace TradingConnectors.Reconciliation;

/// <summary>Receives the venue's streams. What arrives while the starting state is being read waits until that is in place.</summary>
internal sealed class StreamListener(ConnectorCore core, Reconciler reconciler, Canceller canceller) : VenueFeed
{
    private readonly List<Action> _early = [];

    public override ILoggerFactory LoggerFactory => core.LoggerFactory;

    public override void Report(OrderReport report) => Receive(report, static (core, report) => core.Tracker.Apply(report));

    public override void Report(FillReport report) => Receive(report, static (core, report) => core.Tracker.Apply(report));

    public override void Report(FundingReport report) => Receive(report, static (core, report) => core.Funding.Apply(report));

    public override void Report(AccountReport account)
    {
        ArgumentNullException.ThrowIfNull(account);
        var trueAt = core.Clock.Elapsed - core.DataAge.Of(account.Timestamp);
        Receive(account, (core, account) =>
        {
            core.Account.UpdateBalances(account, trueAt);
            reconciler.NoteBalances();
        });
    }

    public override void Report(OrderBook book)
    {
        ArgumentNullException.ThrowIfNull(book);
        var age = core.DataAge.Of(book.Timestamp);
        lock (core.Gate)
        {
            core.Books.Update(book.TradingPair, book, book.Timestamp, age);
        }
    }

    public override void Report(MarketPrices prices)
    {
        ArgumentNullException.ThrowIfNull(prices);
        prices = core.DataAge.Dated(prices);
        var age = core.DataAge.Of(prices.Timestamp);
        lock (core.Gate)
        {
            core.Prices.Update(prices.TradingPair, prices, prices.Timestamp, age);
        }
    }

    public override void Report(MarketTrade trade)
    {
        ArgumentNullException.ThrowIfNull(trade);
        lock (core.Gate)
        {
            core.Trades.Publish(trade);
        }
    }

    public override void MarketDataLost(string tradingPair, MarketDataKind kind)
    {
        lock (core.Gate)
        {
            if (kind == MarketDataKind.OrderBook)
            {
                core.Books.Forget(tradingPair);
            }
            else if (kind == MarketDataKind.Prices)
            {
                core.Prices.Forget(tradingPair);
            }
        }
    }

    public override void StreamLost(string cause)
    {
        lock (core.Gate)
        {
            core.Books.StreamLost();
            core.Prices.StreamLost();
            core.Status.StreamLost(cause);
            reconciler.NoteGap();
        }
    }

    public override void StreamRestored()
    {
        lock (core.Gate)
        {
            if (!core.Status.IsStreamUp)
            {
                core.Telemetry.Reconnected();
            }

            core.Status.StreamRestored();
            core.Books.StreamRestored();
            core.Prices.StreamRestored();
            canceller.Hurry();
            reconciler.RequestNow();
        }
    }

    public override void MessageMissed()
    {
        lock (core.Gate)
        {
            reconciler.NoteGap();
        }
    }

    public override void MarketsChanged()
    {
        lock (core.Gate)
        {
            core.RuleRefresher.Request();
        }
    }

    public override void RateLimitWaited(TimeSpan wait) => core.Telemetry.RateLimitWaited(wait);

    public override Task WhenSentAsync(CancellationToken cancellationToken) => core.Work.Call(async () =>
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, core.Work.Token);
        await core.FirstAttempts.UntilBelowAsync(1, either.Token);
        cancellationToken.ThrowIfCancellationRequested();
    });

    /// <summary>Call under the gate just before reading the starting state, which includes all that has arrived so far.</summary>
    public void ForgetEarlyReports() => _early.Clear();

    /// <summary>Call under the gate once the starting state is in place.</summary>
    public void ApplyEarlyReports()
    {
        _early.ForEach(apply => apply());
        _early.Clear();
    }

    private void Receive<T>(T report, Action<ConnectorCore, T> apply)
    {
        ArgumentNullException.ThrowIfNull(report);
        lock (core.Gate)
        {
            if (core.Status.HasBaseline)
            {
                apply(core, report);
            }
            else
            {
                KeepForLater(report, apply);
            }
        }
    }

    private void KeepForLater<T>(T report, Action<ConnectorCore, T> apply)
    {
        if (_early.Count < core.Options.MaxHeldReports)
        {
            _early.Add(() => apply(core, report));
        }
        else
        {
            reconciler.RequestNow();
        }
    }
}
