using System.Reflection;

namespace TradingConnectors.Transport;

/// <summary>How the library names itself to a server. Some gateways turn away a request that names no agent.</summary>
internal static class UserAgent
{
    public const string Header = "User-Agent";

    public static string Value { get; } =
        $"TradingConnectors/{typeof(UserAgent).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0] ?? "0"}";

    /// <summary>Puts the name before the one that the gRPC client gives itself, as gRPC asks.</summary>
    public static void AddTo(HttpRequestMessage request)
    {
        var value = request.Headers.NonValidated.TryGetValues(Header, out var other) ? $"{Value} {other}" : Value;
        request.Headers.Remove(Header);
        request.Headers.TryAddWithoutValidation(Header, value);
    }
}
