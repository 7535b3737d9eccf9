using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors;

/// <summary>How to close a position, and for how long to try.</summary>
[SuppressMessage("Usage", "CA2208", Justification = "Each check names its property, which is what the caller wrote.")]
public sealed class ClosePositionOptions
{
    /// <summary>How long to wait and send further orders, from zero to 1 day. The default is a minute.</summary>
    public TimeSpan Timeout { get; init => field = CancelOptions.RequireTimeout(value); } = TimeSpan.FromMinutes(1);

    /// <summary>How far through the best price each order may trade, as a fraction. The default is <see cref="ConnectorOptions.MaxSlippage"/>.</summary>
    public decimal? MaxSlippage
    {
        get;
        init => field = value is null or (>= 0 and < 1)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxSlippage), "The slippage must be a fraction from 0 to below 1, such as 0.01 for one percent.");
    }

    /// <summary>The <see cref="OrderRequest.Tag"/> of each order.</summary>
    public string? Tag { get; init; }
}
