using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hyperliquid;

/// <summary>What every submission of one venue works with.</summary>
internal sealed record OrderServices(
    ActionSigner Signer, RestClient Rest, InfoClient Info, FillHistory Fills, ExchangeClock Clock, TimeProvider Time, ILogger Logger);
