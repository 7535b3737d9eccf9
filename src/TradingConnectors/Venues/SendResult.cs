namespace TradingConnectors.Venues;

/// <summary>What one attempt to send a <see cref="Submission"/> showed.</summary>
public sealed class SendResult
{
    private SendResult(SendOutcome outcome)
    {
        Outcome = outcome;
    }

    internal SendOutcome Outcome { get; }

    internal IReadOnlyList<OrderReport> Reports { get; private init; } = [];

    internal Refusal? Refusal { get; private init; }

    internal string Cause { get; private init; } = "";

    /// <summary>
    /// The exchange took this copy. An order without a report, as when a node has only admitted a transaction,
    /// waits for the stream, and is looked up if the stream does not show it.
    /// </summary>
    public static SendResult Answered(IReadOnlyList<OrderReport> reports) =>
        new(SendOutcome.Answered) { Reports = reports ?? throw new ArgumentNullException(nameof(reports)) };

    /// <summary>This copy was refused whole and did not run. The orders fail, unless an earlier copy is in doubt.</summary>
    public static SendResult Refused(Refusal refusal) =>
        new(SendOutcome.Refused) { Refusal = refusal ?? throw new ArgumentNullException(nameof(refusal)) };

    /// <summary>No usable answer came. This copy may have run, and it is safe to send another.</summary>
    public static SendResult Unanswered(string cause) => new(SendOutcome.Unanswered) { Cause = cause };

    /// <summary>A copy may have run, and sending another would show nothing more: the orders have to be resolved with <see cref="Submission.SettleAsync"/>.</summary>
    public static SendResult Spent(string cause) => new(SendOutcome.Spent) { Cause = cause };
}

internal enum SendOutcome
{
    Answered,
    Refused,
    Unanswered,
    Spent,
}
