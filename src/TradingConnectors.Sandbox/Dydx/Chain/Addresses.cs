using TradingConnectors.Dydx;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Tells addresses from other text.</summary>
internal static class Addresses
{
    private const int Length = 43;

    public static bool IsValid(string text) => text.Length == Length && text.All(char.IsAsciiLetterOrDigit) && DydxAddress.IsValid(text);

    /// <summary>The engine takes any text but the empty one for an address, and answers that with the chain's own error.</summary>
    public static string OrEmpty(string text) => IsValid(text) ? text : "";
}
