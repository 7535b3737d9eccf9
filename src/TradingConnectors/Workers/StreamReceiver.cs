using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Receives the venue's streams, and turns each message into a transition.</summary>
internal sealed class StreamReceiver(
    StateGate gate, Venue venue, DataAge ages, TradeReaders trades, CandleFeeds candles, Waits waits, BackgroundWork work, Recorder telemetry, ILoggerFactory loggers) : VenueFeed
{
    public override ILoggerFactory LoggerFactory => loggers;

    public override void Report(OrderReport report) =>
        gate.Update(NotNull(report), static (state, report) => state.Receive(report, static (state, report) => state.Tracker.Apply(report)));

    public override void Report(FillReport report) =>
        gate.Update(NotNull(report), static (state, report) => state.Receive(report, static (state, report) => state.Tracker.Apply(report)));

    public override void Report(FundingReport report) =>
        gate.Update(NotNull(report), static (state, report) => state.Receive(report, static (state, report) => state.Funding.Apply(report)));

    public override void Report(AccountReport account)
    {
        var trueAt = ages.TrueAt(NotNull(account).Timestamp);
        gate.Update(state => state.Receive(account, (state, account) => state.Reconciliation.NoteBalances(account, trueAt)));
    }

    public override void Report(OrderBook book) => gate.Update(
        (Book: NotNull(book), Age: ages.Of(book.Timestamp)),
        static (state, next) => state.Books.Update(next.Book.TradingPair, next.Book, next.Book.Timestamp, next.Age));

    public override void Report(MarketPrices prices)
    {
        var dated = ages.Dated(NotNull(prices));
        var age = ages.Of(dated.Timestamp);
        gate.Update(state => state.Prices.Update(dated.TradingPair, dated, dated.Timestamp, age));
    }

    public override void Report(MarketTrade trade) => trades.Publish(NotNull(trade));

    public override void Report(Candle candle) => candles.Report(NotNull(candle));

    public override void MarketDataLost(string tradingPair, MarketDataKind kind) => gate.Update(state =>
    {
        if (kind == MarketDataKind.OrderBook)
        {
            state.Books.Forget(tradingPair);
        }
        else if (kind == MarketDataKind.Prices)
        {
            state.Prices.Forget(tradingPair);
        }
        else if (kind == MarketDataKind.Candles)
        {
            candles.LoseStream(tradingPair);
        }
    });

    public override void StreamLost(string cause) => gate.Update(state =>
    {
        state.LoseStream(cause);
        candles.LoseStream(tradingPair: null);
    });

    public override void StreamRestored()
    {
        if (!gate.Read(state => state.Readiness.IsStreamUp))
        {
            telemetry.Reconnected();
        }

        gate.Update(state =>
        {
            state.RestoreStream();
            candles.RetryNow();
        });
    }

    public override void MessageMissed() => gate.Update(state => state.Reconciliation.NoteGap());

    public override void MarketsChanged() => gate.Update(state => state.Rules.Request());

    public override void RateLimitWaited(TimeSpan wait) => telemetry.RateLimitWaited(wait);

    public override Task WhenSentAsync(CancellationToken cancellationToken) => work.Call(async () =>
    {
        if (venue.IsSteppedByCaller)
        {
            await waits.UntilAsync(state => state.Reconciliation, schedule => !schedule.IsCatchingUp, cancellationToken);
        }

        await waits.UntilSentAsync(cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
    });

    private static T NotNull<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null) => value ?? throw new ArgumentNullException(name);
}
