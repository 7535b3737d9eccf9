using System.Security.Cryptography;

namespace TradingConnectors.Dydx.Tests;

internal static class TestOptions
{
    /// <summary>Options for tests that make no request, with a key of their own.</summary>
    public static DydxOptions Unreachable() => new()
    {
        Network = DydxNetwork.Local,
        PrivateKey = RandomNumberGenerator.GetHexString(64),
        GrpcUrl = new Uri("http://127.0.0.1:1"),
        IndexerUrl = new Uri("http://127.0.0.1:1"),
        RateLimits = null,
        IndexerLag = TimeSpan.Zero,
    };
}
