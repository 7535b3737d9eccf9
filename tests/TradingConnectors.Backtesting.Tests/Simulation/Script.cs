using System.Collections.Immutable;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>Short ways to write market events and orders. Times are seconds from midnight.</summary>
internal static class Script
{
    public const string Eth = "ETH-USD";
    public const string Btc = "BTC-USD";
    public const string Purr = "PURR/USDC";

    private static readonly DateTimeOffset Midnight = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static DateTimeOffset At(double seconds) => Midnight.AddMilliseconds(Math.Round(seconds * 1000));

    public static ImmutableArray<BookLevel> Level(decimal price, decimal amount = 100) => [new() { Price = price, Amount = amount }];

    public static BookEvent Book(double time, decimal bid, decimal ask, string pair = Eth, double? received = null) =>
        new() { TradingPair = pair, ExchangeTime = At(time), ReceiveTime = At(received ?? time), Bids = Level(bid), Asks = Level(ask) };

    public static QuoteEvent Quote(double time, decimal bid, decimal ask, bool isWhole, double? received = null) =>
        new() { TradingPair = Eth, ExchangeTime = At(time), ReceiveTime = At(received ?? time), Bid = Level(bid)[0], Ask = Level(ask)[0], IsWholeBook = isWhole };

    public static TradeEvent Trade(double time, Side side, decimal price, decimal amount, string pair = Eth, double? received = null) =>
        new() { TradingPair = pair, ExchangeTime = At(time), ReceiveTime = At(received ?? time), Side = side, Price = price, Amount = amount };

    public static MarkEvent Mark(double time, decimal price, string pair = Eth) => new() { TradingPair = pair, ExchangeTime = At(time), MarkPrice = price };

    public static GapEvent Gap(double time) => new() { TradingPair = Eth, ExchangeTime = At(time) };

    /// <summary>The candle that opens so many minutes after midnight.</summary>
    public static CandleEvent Minute(int index, decimal open, decimal high, decimal low, decimal close, decimal volume = 1000) => new()
    {
        TradingPair = Eth,
        ExchangeTime = At(60 * (index + 1)),
        Candle = new() { TradingPair = Eth, OpenTime = At(60 * index), Interval = TimeSpan.FromMinutes(1), Open = open, High = high, Low = low, Close = close, Volume = volume },
    };

    /// <summary>A limit order, or without a price a market order. A negative amount sells.</summary>
    public static OrderRequest Order(decimal amount, decimal? price = null, string pair = Eth) =>
        new() { TradingPair = pair, Side = amount > 0 ? Side.Buy : Side.Sell, Amount = Math.Abs(amount), Price = price, Type = price is null ? OrderType.Market : OrderType.Limit };

    public static OrderRequest Stop(decimal amount, decimal trigger) => Order(amount) with { Trigger = OrderTrigger.StopLoss(trigger), ReduceOnly = true };

    public static OrderRequest Target(decimal amount, decimal trigger) => Order(amount) with { Trigger = OrderTrigger.TakeProfit(trigger), ReduceOnly = true };
}
