using System.Text.Json;

namespace TradingConnectors;

/// <summary>The account paid or received funding on a position. Each payment is reported once.</summary>
public sealed class FundingPaid : ConnectorEvent
{
    private readonly FundingReport _payment;

    internal FundingPaid(FundingReport payment)
    {
        _payment = payment;
    }

    /// <summary>The market.</summary>
    public string TradingPair => _payment.TradingPair;

    /// <summary>What the account received; negative if it paid.</summary>
    public decimal Amount => _payment.Amount;

    /// <summary>The asset that the payment is in.</summary>
    public string Asset => _payment.Asset;

    /// <summary>The rate for this period, which is an hour on every venue so far. Longs pay when it is positive.</summary>
    public decimal Rate => _payment.Rate;

    /// <summary>The position that it was charged on; negative when short.</summary>
    public decimal PositionAmount => _payment.PositionAmount;

    /// <summary>When it fell due, by the exchange's clock.</summary>
    public DateTimeOffset PaidAt => _payment.Timestamp;

    internal FundingReport Report => _payment;

    private protected override string JsonType => "FUNDING_PAID";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("trading_pair", TradingPair);
        json.WriteDecimal("amount", Amount);
        json.WriteString("asset", Asset);
        json.WriteDecimal("rate", Rate);
        json.WriteDecimal("position_amount", PositionAmount);
        json.WriteUnixNanoseconds("paid_at", PaidAt);
    }
}
