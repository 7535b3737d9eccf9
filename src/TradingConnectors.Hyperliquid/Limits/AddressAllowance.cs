using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// The exchange's limit on an account's actions, which grows with volume and not with time. Once it is spent the exchange
/// takes one action in ten seconds, so after each such refusal nothing but cancels is tried for that long.
/// </summary>
internal sealed class AddressAllowance(TimeProvider time)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    private volatile Refused? _last;

    /// <summary>Why an action is not to be sent now; null if it may be.</summary>
    public Refusal? Objection => _last is { } last && time.GetElapsedTime(last.At) < Pause
        ? new Refusal(EndReason.RateLimited, $"It was not sent, because less than 10 seconds ago {last.Sentence}")
        : null;

    public void Note(ActionReply reply)
    {
        if ((reply.Error ?? reply.LoneError) is { } error && ErrorTexts.IsAddressLimit(error))
        {
            _last = new Refused(time.GetTimestamp(), ErrorTexts.Explain(error, "request").Message);
        }
    }

    private sealed record Refused(long At, string Sentence);
}
