using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Something that the indexer tells the subscribers of a topic.</summary>
internal abstract record Update(Topic Topic);

/// <summary>The height is that of the last indexed block, so news from within a block carries the one before.</summary>
internal abstract record SubaccountUpdate(SubaccountId Subaccount, long Height) : Update(Topic.Of(Subaccount));

internal sealed record OrderOpened(OrderRow Order, long Height) : SubaccountUpdate(Order.Subaccount, Height);

/// <summary>An order left the book, which it had traded this much on if that is known.</summary>
internal sealed record OrderClosed(OrderRow Order, RemovalReason Reason, Numeric? OptimisticallyFilled, long Height) : SubaccountUpdate(Order.Subaccount, Height);

/// <summary>The removal of an order whose terms the indexer does not have, or no longer has.</summary>
internal sealed record UnknownOrderClosed(OrderId Id, string Ticker, string Status, RemovalReason Reason, long Height) : SubaccountUpdate(Id.Subaccount, Height);

internal sealed record Filled(SubaccountId Subaccount, FillRow Fill, OrderRow? Order, PositionRow Position, Numeric OraclePrice)
    : SubaccountUpdate(Subaccount, Fill.Block.Height);

internal sealed record UsdcChanged(SubaccountId Subaccount, Numeric Usdc, long Height) : SubaccountUpdate(Subaccount, Height);

internal sealed record LevelChanged(IndexedMarket Market, OrderSide Side, PriceLevel Level) : Update(new Topic(Topic.Orderbook, Market.Ticker));

internal sealed record Traded(string Ticker, IReadOnlyList<TradeRow> Trades) : Update(new Topic(Topic.Trades, Ticker));

internal sealed record CandleChanged(string Ticker, string Resolution, Candle Candle) : Update(new Topic(Topic.Candles, $"{Ticker}/{Resolution}"));

internal sealed record OracleChanged(IndexedMarket Market, Numeric Price, Block Block) : Update(Topic.Whole(Topic.Markets));

/// <summary>A market was listed, or has another status.</summary>
internal sealed record MarketChanged(IndexedMarket Market) : Update(Topic.Whole(Topic.Markets));

internal sealed record StatisticsChanged(string Ticker, MarketStatistics Before, MarketStatistics After) : Update(Topic.Whole(Topic.Markets));

internal sealed record BlockIndexed(Block Block) : Update(Topic.Whole(Topic.BlockHeight));
