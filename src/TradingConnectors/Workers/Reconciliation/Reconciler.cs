using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Compares orders, fills, positions and balances with the exchange's, whenever the <see cref="ReconciliationSchedule"/> says so.</summary>
internal sealed class Reconciler(StateGate gate, Venue venue, VenueCalls calls, AccountHistory history, DataAge ages, Clock clock, ILogger logger, CancellationToken stopped)
{
    private static readonly TimeSpan FundingInterval = TimeSpan.FromMinutes(2);

    private (TimeSpan At, int Epoch) _fundingRead;

    public async Task RunAsync()
    {
        calls.QueryFailed += error => NoteFailure(VenueCalls.Describe(error), isShutOut: error is VenueSetupException);
        while (await gate.WaitUntilAsync(state => state.Reconciliation, schedule => schedule.IsRunDue || schedule.AreBalancesDue, stopped))
        {
            try
            {
                if (gate.Read(state => state.Reconciliation.IsRunDue))
                {
                    await ReconcileAsync();
                }
                else
                {
                    await ReadAccountAsync();
                }
            }
            catch (Exception error) when (!stopped.IsCancellationRequested)
            {
                logger.WorkFailed(error);
                gate.Update(state => state.Reconciliation.AbortAttempt(error.Message));
            }

            gate.Update(state => state.Reconciliation.EndTurn());
        }
    }

    private void NoteFailure(string cause, bool isShutOut) => gate.Update(state => state.Reconciliation.NoteFailure(cause, isShutOut));

    /// <summary>Tries each read that the run still needs, once.</summary>
    private async Task ReconcileAsync()
    {
        var run = gate.Update(state => state.Reconciliation.BeginAttempt());
        if (gate.Read(_ => run.NeedsAccount) && await ReadAccountAsync() is { } account)
        {
            gate.Update(_ => run.NoteAccount(account));
        }

        var reports = gate.Read(_ => run.NeedsOrders) ? await calls.TryQueryAsync("read the open orders", venue.GetOpenOrdersAsync) : null;
        var listed = reports?.Select(report => gate.Update(state => state.Tracker.ApplyListed(report))).ToHashSet();
        var hasFills = gate.Read(_ => run.NeedsFills) && await history.TryReadFillsAsync(gate.Read(state => state.Tracker.FillsReadUpTo));
        var exchangeTime = gate.Update(state => state.Reconciliation.EndAttempt(run, listed, hasFills));

        // Funding is read after a break in the stream, and now and then for exchanges that stream none. A failed read waits
        // for the next turn too: payments are hourly, and the allowance is better spent on orders.
        if (exchangeTime is not null && (run.Epoch != _fundingRead.Epoch || clock.Elapsed >= _fundingRead.At + FundingInterval))
        {
            _fundingRead = (clock.Elapsed, run.Epoch);
            await history.TryReadFundingAsync(exchangeTime.Value);
        }
    }

    private async Task<AccountReport?> ReadAccountAsync()
    {
        var fillCount = gate.Read(state => state.Account.FillCount);
        var account = await calls.TryQueryAsync("read the account", venue.GetAccountAsync);
        if (account is not null)
        {
            var trueAt = ages.TrueAt(account.Timestamp);
            gate.Update(state => state.Reconciliation.NoteBalances(account, trueAt));
        }

        gate.Update(state => state.Reconciliation.NoteAccountRead(fillCount));
        if (account is not null && ages.WhyStale(account) is { } cause)
        {
            // No order may be checked against it, so it counts as a failed read.
            NoteFailure(cause, isShutOut: false);
            return null;
        }

        return account;
    }
}
