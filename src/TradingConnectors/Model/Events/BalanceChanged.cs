using System.Text.Json;

namespace TradingConnectors;

/// <summary>
/// The exchange reported another balance. While a position is open the equity moves with every price, so a change of under 1%
/// that follows no fill is raised at most once a minute. <see cref="Connector.Balances"/> always has the latest.
/// </summary>
public sealed class BalanceChanged : ConnectorEvent
{
    internal BalanceChanged(Balance balance)
    {
        Balance = balance;
    }

    /// <summary>The balance now.</summary>
    public Balance Balance { get; }

    private protected override string JsonType => "BALANCE_CHANGED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("asset", Balance.Asset);
        json.WriteDecimal("total", Balance.Total);
        json.WriteDecimal("available", Balance.Available);

        // A journal of format 1 has no time for a balance.
        if (Balance.Timestamp != default)
        {
            json.WriteUnixNanoseconds("as_of", Balance.Timestamp);
        }
    }
}
