using System.Text.Json;

namespace TradingConnectors;

/// <summary>
/// <see cref="RiskOptions.MaxLoss"/> or <see cref="RiskOptions.MaxDrawdown"/> was reached. The connector is in reduce-only mode,
/// unless it is halted, until <see cref="RiskControls.Resume"/>. Positions stay open.
/// </summary>
public sealed class LossLimitReached : ConnectorEvent
{
    internal LossLimitReached(string message)
    {
        Message = message;
    }

    /// <summary>A sentence that names the limit and the loss.</summary>
    public string Message { get; }

    private protected override string JsonType => "LOSS_LIMIT_REACHED";

    private protected override void WriteFields(Utf8JsonWriter json) => json.WriteString("message", Message);
}
