using Microsoft.AspNetCore.Http;

namespace TradingConnectors.Sandbox;

/// <summary>What a client gets for a request, named by the HTTP status that a gateway would give in place of the reply.</summary>
internal enum Delivery
{
    Reply = 0,
    TooManyRequests = StatusCodes.Status429TooManyRequests,
    ServerError = StatusCodes.Status503ServiceUnavailable,

    /// <summary>Nothing came for as long as the client, or the gateway, would wait.</summary>
    Nothing = StatusCodes.Status504GatewayTimeout,
}
