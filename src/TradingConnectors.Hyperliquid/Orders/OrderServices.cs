using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hyperliquid;

/// <summary>What every submission of one venue works with.</summary>
internal sealed record OrderServices(ActionSender Sender, OrderQueries Orders, FillQueries Fills, ExchangeClock Clock, TimeProvider Time, ILogger Logger);
