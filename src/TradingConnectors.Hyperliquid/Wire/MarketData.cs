namespace TradingConnectors.Hyperliquid;

internal sealed record WirePerpetual(string Name, int SzDecimals, bool IsDelisted = false);

/// <summary>A whole book. The levels are the bids and then the asks, each best first.</summary>
internal sealed record WireBook(string Coin, long Time, WireLevel[][] Levels);

internal sealed record WireLevel(decimal Px, decimal Sz);

internal sealed record WireExchangeStatus(long Time);
