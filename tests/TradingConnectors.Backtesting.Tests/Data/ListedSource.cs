namespace TradingConnectors.Backtesting.Tests.Data;

/// <summary>A user's own source.</summary>
internal sealed class ListedSource(params IEnumerable<MarketEvent> events) : MarketDataSource
{
    public override string Name => "listed";

    public List<TradingRule> Rules { get; } = [];

    public override IReadOnlyList<TradingRule> TradingRules => Rules;

    public static TradeEvent Trade(int second, decimal price, decimal amount, string? id = null) =>
        new() { TradingPair = "ETH-USD", ExchangeTime = Rows.Start.AddSeconds(second), Side = Side.Buy, Price = price, Amount = amount, TradeId = id };

    public override IEnumerable<MarketEvent> Read() => events;
}
