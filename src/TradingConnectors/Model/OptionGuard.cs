namespace TradingConnectors;

/// <summary>Refuses a connector's option that is out of range.</summary>
internal static class OptionGuard
{
    public static void Require(bool holds, string option, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"ConnectorOptions.{option} {rule}.");
        }
    }
}
