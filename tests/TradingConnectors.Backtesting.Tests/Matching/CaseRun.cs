using System.Collections.Immutable;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>Runs a case on the exchange that backtests use, in the place of its connector, and notes what is reported and when.</summary>
internal sealed class CaseRun : VenueFeed, IDisposable
{
    private const string Pair = "ETH-USD";

    private static readonly DateTimeOffset Origin = DateTimeOffset.UnixEpoch;

    private readonly FakeTimeProvider _clock = new(Origin.AddDays(-1));
    private readonly SimulatedExchange _exchange;
    private readonly Dictionary<string, SimulatedOrder> _byName = [];
    private readonly Dictionary<string, string> _names = [];
    private readonly CaseResult _result = new([], [], [], [], 0, 0);

    private CaseRun(FillCase scenario)
    {
        var options = new SimulatedVenueOptions
        {
            AppliesFillRulesOnly = true,
            StartingBalance = 0,
            EntryLatency = TimeSpan.FromMicroseconds(scenario.Options.EntryLatency),
            ResponseLatency = TimeSpan.FromMicroseconds(scenario.Options.ResponseLatency),
            MakerFeeRate = scenario.Options.MakerFeeRate,
            TakerFeeRate = scenario.Options.TakerFeeRate,
            QueuePower = scenario.Options.QueuePower,
        };
        var rule = new TradingRule { TradingPair = Pair, PriceTick = 0.00000001m, AmountStep = scenario.Options.SizeStep };
        _exchange = new SimulatedExchange(options, [rule], _clock, scenario.Market.Select(ToEvent));
        _exchange.Connections.Add(new SimulatedConnection(this));
    }

    public override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

    public static CaseResult Run(FillCase scenario)
    {
        using var run = new CaseRun(scenario);
        var exchange = run._exchange;
        foreach (var request in scenario.Requests)
        {
            run.RunUntil(TimeOf(request.Time));
            run._clock.SetUtcNow(TimeOf(request.Time));
            run.Send(request);
        }

        run.RunUntil(DateTimeOffset.MaxValue);
        var market = exchange.Markets.Get(Pair);
        run._result.Resting.AddRange(market.Matcher.Resting.Select(order => new CaseResting(run._names[exchange.Orders.Index.Find(order.Id)!.WireId], order.Remaining, order.Ahead)));
        return run._result with { Position = exchange.GetPosition(Pair), Cash = exchange.Reports.Ledger.CashOf(exchange.CollateralAsset) };
    }

    public void Dispose() => _exchange.Dispose();

    public override void Report(FillReport report) => _result.Fills.Add(new(
        _names[report.WireId!], Micros(report.Timestamp), Micros(_clock.GetUtcNow()), report.Price, report.Amount, report.Liquidity == Liquidity.Maker ? "maker" : "taker", report.Fee));

    public override void Report(OrderReport report)
    {
        if (report.Status != ReportedStatus.Open)
        {
            var name = _names[report.WireId!];
            var endedAt = _byName[name].EndedAt!.Value;
            Assert.Equal(endedAt + _exchange.Options.ResponseLatency, _clock.GetUtcNow());
            _result.Ends.Add(new(name, Micros(endedAt), ReasonOf(report)));
        }
    }

    public override void Report(FundingReport report) => _result.Funding.Add(new(Micros(report.Timestamp), -report.Amount));

    public override void Report(AccountReport account) => Assert.True(account.Timestamp <= _clock.GetUtcNow());

    public override void Report(OrderBook book) => Assert.Fail("No book is watched.");

    public override void Report(MarketPrices prices) => Assert.Fail("No prices are watched.");

    public override void Report(MarketTrade trade) => Assert.Fail("No trades are watched.");

    public override void MarketDataLost(string tradingPair, MarketDataKind kind) => Assert.Fail("No market data is watched.");

    public override void StreamLost(string cause) => Assert.Fail(cause);

    public override void StreamRestored() => Assert.Fail("The stream is never lost.");

    public override void MessageMissed() => Assert.Fail("No message is ever missed.");

    private static DateTimeOffset TimeOf(long microseconds) => Origin.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);

    private static long Micros(DateTimeOffset time) => (time - Origin).Ticks / TimeSpan.TicksPerMicrosecond;

    private static Side SideOf(string? side) => Enum.Parse<Side>(side!, ignoreCase: true);

    private static ImmutableArray<BookLevel> Levels(decimal[][] levels) => [.. levels.Select(level => new BookLevel { Price = level[0], Amount = level[1] })];

    private static BookLevel? Best(decimal[][] levels) => levels.Length > 0 ? Levels(levels)[0] : null;

    private static MarketEvent ToEvent(CaseEvent each) => each.Type switch
    {
        "book" => new BookEvent { TradingPair = Pair, ExchangeTime = TimeOf(each.Time), Bids = Levels(each.Bids), Asks = Levels(each.Asks), Depth = each.Depth },
        "delta" => new BookDeltaEvent { TradingPair = Pair, ExchangeTime = TimeOf(each.Time), Bids = Levels(each.Bids), Asks = Levels(each.Asks) },
        "quote" => new QuoteEvent { TradingPair = Pair, ExchangeTime = TimeOf(each.Time), Bid = Best(each.Bids), Ask = Best(each.Asks) },
        "trade" => new TradeEvent { TradingPair = Pair, ExchangeTime = TimeOf(each.Time), Side = SideOf(each.Side), Price = each.Price, Amount = each.Size },
        "mark" => new MarkEvent { TradingPair = Pair, ExchangeTime = TimeOf(each.Time), MarkPrice = each.Price },
        "funding" => new FundingEvent { TradingPair = Pair, ExchangeTime = TimeOf(each.Time), Rate = each.Rate, Price = each.Price },
        "gap" => new GapEvent { TradingPair = Pair, ExchangeTime = TimeOf(each.Time) },
        _ => throw new InvalidDataException($"The case has an event of the unknown type '{each.Type}'."),
    };

    private static OrderRequest TermsOf(CaseRequest request) => new()
    {
        TradingPair = Pair,
        Side = SideOf(request.Side),
        Amount = request.Size,
        Price = request.Price,
        Type = request.TimeInForce switch { "ioc" => OrderType.ImmediateOrCancel, "postOnly" => OrderType.PostOnly, _ => OrderType.Limit },
        ReduceOnly = request.ReduceOnly,
        Trigger = request.Trigger is { } trigger ? new OrderTrigger { Kind = Enum.Parse<TriggerKind>(trigger.Kind, ignoreCase: true), Price = trigger.Price } : null,
    };

    private static string ReasonOf(OrderReport report) => report.Status == ReportedStatus.Filled ? "filled" : report.Reason switch
    {
        EndReason.CancelRequested => "cancelled",
        EndReason.ImmediateOrCancel => "ioc",
        EndReason.PostOnlyWouldCross => "postOnly",
        EndReason.SelfTrade => "selfTrade",
        EndReason.ReduceOnly => "reduceOnly",
        EndReason.MarketClosed => "noBook",
        var other => other.ToString(),
    };

    private void RunUntil(DateTimeOffset time)
    {
        while (_exchange.NextTime is { } next && next <= time)
        {
            _clock.SetUtcNow(next);
            _exchange.RunDue();
        }
    }

    private void Send(CaseRequest request)
    {
        if (request.Type == "cancel")
        {
            // No order has the number 0.
            _ = _exchange.CancelAsync([_byName.GetValueOrDefault(request.Order)?.Id ?? 0]);
            return;
        }

        var order = new SimulatedOrder(_exchange.Orders.Index.NextId(), _exchange.Markets.Get(Pair), TermsOf(request));
        _byName[request.Order] = order;
        _names[order.WireId] = request.Order;
        _ = _exchange.PlaceAsync([order]);
    }
}
