namespace TradingConnectors.Workers;

/// <summary>Sends the cancels that are due, and lets a caller wait for their results.</summary>
internal sealed class CancelSender(
    StateGate gate, Venue venue, VenueCalls calls, Waits waits, JournalWriter? journal, ReadOnlyRequests? readOnly, Clock clock, BackgroundWork work, Recorder telemetry)
{
    /// <summary>Gives a result for each id, once the cancels of these orders have got as far as the options ask. Null stands for an unknown order.</summary>
    public Task<IReadOnlyList<CancelResult>> WaitAsync(List<(ClientOrderId Id, TrackedOrder? Order)> cancelled, CancelOptions options, CancellationToken cancellationToken)
    {
        if (readOnly is not null)
        {
            return Task.FromResult<IReadOnlyList<CancelResult>>(cancelled.ConvertAll(each => readOnly.Cancel(each.Id)));
        }

        var deadline = clock.Elapsed + options.Timeout;
        Func<TrackedOrder, bool> isOver = options.WaitForEnd ? order => order.ClosedAs is not null : CancelRequests.IsAnswered;
        return work.Call<IReadOnlyList<CancelResult>>(async () =>
        {
            await clock.ByAsync(deadline, UntilOverAsync, cancellationToken);
            return gate.Read(_ => cancelled.ConvertAll(each => CancelRequests.ResultOf(each.Id, each.Order)));
        });

        // The cancels are committed while they are on their way, so a caller who has the result knows that they outlive a crash.
        async Task<bool> UntilOverAsync(CancellationToken token)
        {
            if (journal is not null)
            {
                await journal.CommitAsync(token);
            }

            return !token.IsCancellationRequested && await waits.UntilAllAsync(cancelled.Select(each => each.Order).OfType<TrackedOrder>(), isOver, token);
        }
    }

    public Task<IReadOnlyList<CancelResult>> WaitAsync(List<TrackedOrder> cancelled, CancelOptions options, CancellationToken cancellationToken) =>
        WaitAsync(cancelled.ConvertAll(order => (order.Id, (TrackedOrder?)order)), options, cancellationToken);

    public async Task SendAsync(List<TrackedOrder> orders)
    {
        if (readOnly is not null)
        {
            // A journal kept these cancels from a run that had a key, and keeps them for the next.
            return;
        }

        var (sent, isRepeat) = gate.Update(_ => CancelRequests.BeginSending(orders));
        if (isRepeat)
        {
            telemetry.CancelResent();
        }

        CancelReply[] replies = [];
        var problem = "the venue gave no answer for this order.";
        try
        {
            replies = [.. await calls.AttemptAsync(token => venue.CancelAsync(sent, token))];
        }
        catch (Exception error) when (!work.Token.IsCancellationRequested)
        {
            problem = VenueCalls.Describe(error);
        }

        gate.Update(state =>
        {
            for (var index = 0; index < orders.Count; index++)
            {
                state.Cancels.Apply(orders[index], sent[index], replies.Length == orders.Count ? replies[index] : null, problem);
            }
        });
    }
}
