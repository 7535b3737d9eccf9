namespace TradingConnectors.Transport;

/// <summary>
/// How often a working connection may be given up for the sake of an optional subscription: at once the first time, and then
/// after pauses that triple up to the longest. Times count from any one origin. Not thread-safe.
/// </summary>
internal sealed class ReplacementPace(TimeSpan longestPause)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(10);

    // Longer than any pause between the retries of a subscription, so one that is still dead never starts afresh.
    private static readonly TimeSpan ForgottenAfter = TimeSpan.FromMinutes(10);

    private TimeSpan _allowedAt;
    private TimeSpan _pause = FirstPause;

    public bool Allows(TimeSpan now) => now >= _allowedAt;

    public void Note(TimeSpan now)
    {
        if (now - _allowedAt >= ForgottenAfter)
        {
            _pause = FirstPause;
        }

        _allowedAt = now + _pause;
        _pause = _pause * 3 < longestPause ? _pause * 3 : longestPause;
    }
}
