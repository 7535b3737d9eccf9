using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors;

/// <summary>How long to wait for a cancel. The cancel itself is kept until its order ends, however the wait turns out.</summary>
public sealed class CancelOptions
{
    internal static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Whether to wait until the order has ended, and not only until the exchange has taken the cancel.
    /// A short-term order on a chain ends only when it expires.
    /// </summary>
    public bool WaitForEnd { get; init; }

    /// <summary>The longest wait, from zero to 1 day. The default is 30 seconds.</summary>
    public TimeSpan Timeout { get; init => field = RequireTimeout(value); } = DefaultTimeout;

    [SuppressMessage("Usage", "CA2208", Justification = "It checks the property of that name, which is what the caller wrote.")]
    internal static TimeSpan RequireTimeout(TimeSpan value) => value >= TimeSpan.Zero && value <= TimeSpan.FromDays(1)
        ? value
        : throw new ArgumentOutOfRangeException(nameof(Timeout), "The timeout must be from zero to 1 day.");
}
