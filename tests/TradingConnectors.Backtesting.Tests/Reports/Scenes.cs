using System.Text.Json;

namespace TradingConnectors.Backtesting.Tests.Reports;

/// <summary>Short backtests on markets whose every price is written out.</summary>
internal static class Scenes
{
    public const string Pair = "ETH-USD";

    public static readonly DateTimeOffset Origin = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>A book whose best prices lie 1 from the mid price.</summary>
    public static BookEvent Book(double second, decimal mid, string pair = Pair) => new()
    {
        TradingPair = pair,
        ExchangeTime = Origin.AddSeconds(second),
        Bids = [new BookLevel { Price = mid - 1, Amount = 100 }],
        Asks = [new BookLevel { Price = mid + 1, Amount = 100 }],
    };

    /// <summary>A book for each second.</summary>
    public static IEnumerable<MarketEvent> Books(params decimal[] mids) => mids.Select((mid, second) => Book(second, mid));

    public static TradeEvent Trade(double second, decimal price, decimal amount) =>
        new() { TradingPair = Pair, ExchangeTime = Origin.AddSeconds(second), Side = Side.Buy, Price = price, Amount = amount };

    public static Task BuyTwo(BacktestSession session) => Hold(session, () => session.Connector.Buy(Pair, 2, 1001));

    public static Task Hold(BacktestSession session, Action place)
    {
        place();
        return Task.Delay(Timeout.InfiniteTimeSpan, session.Clock, session.Stopping);
    }

    public static Task<TradingReport> ReportAsync(IEnumerable<MarketEvent> events, Func<BacktestSession, Task> trade, SimulatedVenueOptions? options = null) =>
        ReportAsync(new Backtest(new Source(events), options ?? new SimulatedVenueOptions()), trade);

    public static async Task<TradingReport> ReportAsync(Backtest backtest, Func<BacktestSession, Task> trade) =>
        (await backtest.RunAsync(trade, TestContext.Current.CancellationToken)).Report;

    public static JsonElement Json(this TradingReport report) => JsonElement.Parse(report.ToJson());

    public static string[] Codes(this TradingReport report) => [.. report.Warnings.Select(warning => warning.Code)];

    internal sealed class Source(IEnumerable<MarketEvent> events, string name = "scene", params string[] notes) : MarketDataSource
    {
        private readonly MarketEvent[] _events = [.. events.OrderBy(next => next.ReceiveTime)];

        public override string Name => name;

        public override IReadOnlyList<string> Notes => notes;

        public bool HasRules { get; init; } = true;

        public override IReadOnlyList<TradingRule> TradingRules =>
            HasRules ? [.. _events.Select(next => next.TradingPair).Distinct().Select(pair => new TradingRule { TradingPair = pair, PriceTick = 1, AmountStep = 0.01m })] : [];

        public override IEnumerable<MarketEvent> Read() => _events;
    }
}
