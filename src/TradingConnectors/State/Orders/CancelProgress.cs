namespace TradingConnectors.State;

/// <summary>A cancel that is kept until its order ends.</summary>
/// <param name="IsExpiry">Whether the connector cancels because the order's lifetime passed.</param>
internal sealed record CancelProgress(bool IsExpiry)
{
    public bool IsAccepted { get; private set; }

    /// <summary>The exchange's words, if its last answer was a refusal.</summary>
    public string? RefusedBecause { get; private set; }

    /// <summary>Since when the exchange has answered that it has no such order, although it had accepted it.</summary>
    public TimeSpan? NotFoundSince { get; private set; }

    /// <summary>Whether it has gone out in this run.</summary>
    public bool WasSent { get; private set; }

    /// <summary>How many tries have failed since the back-off last began.</summary>
    public int TriesMade { get; private set; }

    public CancelProgress Renewed() => this with { RefusedBecause = null };

    public void NoteSending() => WasSent = true;

    public void ResetBackoff() => TriesMade = 0;

    /// <summary>Takes the exchange's reply, or null if there was none.</summary>
    public void Note(CancelReply? reply, bool wasAcknowledged, bool isWorking, TimeSpan now)
    {
        IsAccepted |= reply == CancelReply.Accepted;
        if (reply is not null)
        {
            NotFoundSince = reply == CancelReply.NotFound && wasAcknowledged ? NotFoundSince ?? now : null;
        }

        if (isWorking)
        {
            RefusedBecause = IsAccepted ? null : reply?.RefusedBecause;
            TriesMade += IsAccepted ? 0 : 1;
        }
    }
}
