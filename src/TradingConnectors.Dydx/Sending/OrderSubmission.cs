using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// A batch of orders, each in a transaction of its own so that none fails with another. Short-term orders go side by
/// side, and stateful ones in the batch's order.
/// </summary>
internal sealed class OrderSubmission(List<Placement> placements, OrderQueries queries, VenueFeed feed, TimeProvider time) : Submission
{
    private Task _lastSend = Task.CompletedTask;
    private int _attempts;

    public override IReadOnlyList<OrderTicket> Tickets { get; } = placements.ConvertAll(placement => placement.Ticket);

    public override bool SendsOrdersApart => true;

    /// <summary>Each placement knows whether a copy of its own is in doubt, which is more exact than what is known of the batch.</summary>
    public override Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
    {
        var send = SendAfterAsync(_lastSend, cancellationToken);
        _lastSend = send;
        return send;
    }

    public override async Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        await _lastSend.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        placements.ForEach(placement => placement.Close());
        return await queries.ResolveAsync(orders, cancellationToken).ConfigureAwait(false);
    }

    private async Task<SendResult> SendAfterAsync(Task earlier, CancellationToken cancellationToken)
    {
        // An attempt whose time is up may not have returned yet.
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var begunAt = time.GetTimestamp();
        var sends = placements.Where(IsShortTerm).Select(placement => SendAsync(placement, begunAt, cancellationToken)).Append(SendStatefulAsync(begunAt, cancellationToken));
        var failures = await Task.WhenAll(sends).ConfigureAwait(false);
        if (failures.OfType<string>().FirstOrDefault() is { } failure)
        {
            return SendResult.Unanswered(failure);
        }

        return placements.Find(placement => placement is { SpentBecause: not null, Record.Report: null }) is { SpentBecause: { } cause }
            ? SendResult.Spent(cause)
            : SendResult.Answered([.. placements.Select(placement => placement.Record.Report).OfType<OrderReport>()]);
    }

    private static bool IsShortTerm(Placement placement) => placement.Record.Identity.Key.IsShortTerm;

    private async Task<string?> SendStatefulAsync(long begunAt, CancellationToken cancellationToken)
    {
        string? failure = null;

        // An order that goes unanswered uses up the attempt, and must not do that to an exit twice.
        var isRepeat = _attempts++ > 0;
        foreach (var placement in placements.Where(placement => !IsShortTerm(placement)).OrderByDescending(placement => isRepeat && placement.IsExit))
        {
            var cause = await SendAsync(placement, begunAt, cancellationToken).ConfigureAwait(false);
            failure ??= cause;
        }

        return failure;
    }

    /// <summary>Returns why no answer came, if none did.</summary>
    private async Task<string?> SendAsync(Placement placement, long begunAt, CancellationToken cancellationToken)
    {
        string? failure = null;
        try
        {
            await placement.SendAsync(begunAt, cancellationToken).ConfigureAwait(false);
        }
        catch (IOException exception)
        {
            failure = placement.Record.Trouble = exception.Message;
        }
        finally
        {
            // One order's outcome does not wait for the rest, nor get lost with their answers.
            feed.ReportIfKnown(placement.Record.Report);
        }

        return failure;
    }
}
