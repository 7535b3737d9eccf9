using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A trade as everyone sees it. The side is the taker's.</summary>
internal sealed record TradeRow(string EventId, Block Block, OrderSide Side, Numeric Size, Numeric Price, string Type);

/// <summary>One side of a trade. It names no order when the subaccount was liquidated, deleveraged or offset.</summary>
internal sealed record FillRow(string EventId, Block Block, string Ticker, uint ClobPairId, OrderSide Side, Numeric Size, Numeric Price, string Type, bool IsTaker)
{
    public Numeric Fee { get; init; }

    public string? OrderId { get; init; }

    public uint? ClientMetadata { get; init; }
}

/// <summary>An hour's funding in a market, with the rate for that hour.</summary>
internal sealed record FundingRow(Block Block, Numeric Rate, Numeric OraclePrice, Numeric Index);

/// <summary>What a position of this signed size received in an hour's funding.</summary>
internal sealed record PaymentRow(string Ticker, uint PerpetualId, FundingRow Funding, Numeric Size, Numeric Payment);

/// <summary>A market's figures that a periodic job works out, and that so lag behind its trades.</summary>
internal sealed record MarketStatistics(Numeric PriceChange24H, Numeric Volume24H, long Trades24H, Numeric NextFundingRate, Numeric OpenInterest);

/// <summary>The oracle price at a time in Unix milliseconds.</summary>
internal sealed record PricePoint(long Time, Numeric Price);
