using Refit;

namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's route for queries. It returns the bare response, so that its size is checked before it is parsed.</summary>
internal interface IHyperliquidApi
{
    [Post("/info")]
    Task<HttpResponseMessage> InfoAsync([Body(buffered: true)] InfoRequest request, CancellationToken cancellationToken);
}
