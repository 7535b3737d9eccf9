namespace TradingConnectors;

/// <summary>Which orders to cancel, and how long to wait.</summary>
public sealed class CancelAllOptions
{
    /// <summary>Only the orders of this market; null means every market. A pair that the venue does not know selects none, and is logged once.</summary>
    public string? TradingPair { get; init; }

    /// <summary>Whether orders that were placed elsewhere are cancelled too.</summary>
    public bool IncludeExternal { get; init; }

    /// <inheritdoc cref="CancelOptions.WaitForEnd"/>
    public bool WaitForEnd { get; init; }

    /// <inheritdoc cref="CancelOptions.Timeout"/>
    public TimeSpan Timeout { get; init => field = CancelOptions.RequireTimeout(value); } = CancelOptions.DefaultTimeout;

    internal CancelOptions Wait => new() { WaitForEnd = WaitForEnd, Timeout = Timeout };
}
