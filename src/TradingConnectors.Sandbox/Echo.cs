namespace TradingConnectors.Sandbox;

/// <summary>A client's text as an error may repeat it: short, and printable.</summary>
internal static class Echo
{
    private const int MaxLength = 100;

    public static string Of(string text) => string.Concat(text.Take(MaxLength).Select(each => each is >= ' ' and <= '~' ? each : '?'));
}
