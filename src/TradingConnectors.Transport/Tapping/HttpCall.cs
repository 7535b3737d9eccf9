using System.Net;

namespace TradingConnectors.Transport;

/// <summary>One HTTP request or gRPC call, and what came of it.</summary>
internal sealed record HttpCall(HttpMethod Method, Uri Url, byte[] Request)
{
    public bool IsGrpc { get; init; }

    public TimeSpan Elapsed { get; init; }

    /// <summary>Null if no whole answer came.</summary>
    public HttpStatusCode? Status { get; init; }

    public byte[] Response { get; init; } = [];

    /// <summary>The number of a gRPC call's status, as it was sent.</summary>
    public string? GrpcStatus { get; init; }

    public string? GrpcMessage { get; init; }

    /// <summary>Why no whole answer came.</summary>
    public Exception? Failure { get; init; }
}
