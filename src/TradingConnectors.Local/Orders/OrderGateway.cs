using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>Sends orders and cancels to the engine, and keeps room in its rate limits for exits.</summary>
internal sealed class OrderGateway(MatchingEngine engine, OrderLedger ledger, TimeSpan blockInterval)
{
    private const int PercentKeptForExits = 20;
    private const int MaxHeldPerAccount = 20;

    // Two stateful orders a block are too few to keep one back, so an exit that finds both used waits for the next block.
    private readonly List<LocalOrder> _held = [];

    /// <summary>Sends an order as another program would, whatever is left of its allowance. It is then open, pending or rejected.</summary>
    public void Send(LocalOrder order)
    {
        if (engine.Place(order.OnChain) is { } error)
        {
            order.Reject(RefusalOf(error, order));
        }
        else
        {
            ledger.Admit(order);
        }
    }

    /// <summary>Sends a connector's order if it fits. One that does not is kept from the chain, which would count the attempt too.</summary>
    public void SendWithinAllowance(LocalOrder order)
    {
        if (engine.FindRateWait(order.OnChain.Id, order.Terms.ReduceOnly ? 0 : PercentKeptForExits) is not { } wait)
        {
            Send(order);
        }
        else if (CanBeHeld(order, wait))
        {
            _held.Add(order);
            ledger.Admit(order);
        }
        else
        {
            order.Reject(RefusalOf(wait, order));
        }
    }

    /// <summary>Sends the exits that waited for the block which has just been made.</summary>
    public void SendHeld()
    {
        foreach (var order in _held.ToArray())
        {
            var wait = engine.FindRateWait(order.OnChain.Id, keptPercent: 0);
            if (wait is { Blocks: 1 })
            {
                continue;
            }

            _held.Remove(order);
            if (wait is not null)
            {
                ledger.End(order, ReportedStatus.Rejected, RefusalOf(wait, order));
            }
            else if (engine.Place(order.OnChain) is { } error)
            {
                ledger.End(order, ReportedStatus.Rejected, Endings.Of(error));
            }
        }
    }

    /// <summary>Cancels an order, which need not have been sent yet.</summary>
    public CancelReply Cancel(LocalOrder order)
    {
        if (_held.Remove(order))
        {
            ledger.End(order, ReportedStatus.Rejected, new(EndReason.CancelledBeforeSending, "The order was cancelled while it waited for the next block."));
            return CancelReply.Accepted;
        }

        var error = ledger.Cancel(order);
        if (error == ChainError.BlockRateLimitExceeded)
        {
            return CancelReply.Refused($"The exchange refused the cancel: {error}. {Explain(engine.FindRateWait(order.OnChain.Id, keptPercent: 0)!, order)}");
        }

        // Otherwise a cancel fails only as a repeat, or because there is nothing to cancel.
        return error is null || error == ChainError.MemClobCancelAlreadyExists || error == ChainError.StatefulOrderCancellationAlreadyExists
            ? CancelReply.Accepted
            : CancelReply.NotFound;
    }

    /// <summary>Cancels short-term orders of one account in a single message, which weighs as much as two cancels. False if it was refused.</summary>
    public bool TryCancelTogether(IReadOnlyCollection<LocalOrder> orders)
    {
        CancelGroup[] groups = [.. orders.GroupBy(order => order.Market.Id, order => order.OnChain.Id.ClientId, (market, ids) => new CancelGroup(market, [.. ids]))];
        var goodTil = new BlockHeight(orders.Max(order => order.OnChain.GoodTilBlock.Value));
        return engine.Cancel(new BatchCancellation(orders.First().Account.Id, groups, goodTil)) is null;
    }

    private bool CanBeHeld(LocalOrder order, RateWait wait) =>
        order is { Terms.ReduceOnly: true, OnChain.Id.IsShortTerm: false } && wait.Blocks == 1 && _held.Count(each => each.Account == order.Account) < MaxHeldPerAccount;

    private Refusal RefusalOf(ChainError error, LocalOrder order)
    {
        var refusal = Endings.Of(error);
        return error == ChainError.BlockRateLimitExceeded
            ? new(refusal.Reason, $"{refusal.Message} {Explain(engine.FindRateWait(order.OnChain.Id, keptPercent: 0)!, order)}")
            : refusal;
    }

    private Refusal RefusalOf(RateWait wait, LocalOrder order) => new(
        EndReason.RateLimited,
        wait.Kept > 0 ? $"The order was not sent. {Explain(wait, order)}" : $"The exchange would refuse the order: {ChainError.BlockRateLimitExceeded}. {Explain(wait, order)}");

    private string Explain(RateWait wait, LocalOrder order)
    {
        var what = order.OnChain.Id.IsShortTerm ? "short-term orders and cancels" : "long-term, conditional and TWAP orders";
        var window = wait.Rule.Blocks == 1 ? "a block" : $"{wait.Rule.Blocks} blocks";
        var kept = wait.Kept > 0 ? $", of which {wait.Kept} are kept for exits" : "";
        var when = wait.Blocks == 1 ? "the next block" : string.Create(CultureInfo.InvariantCulture, $"{wait.Blocks} blocks, about {(wait.Blocks * blockInterval).TotalSeconds} seconds");
        return $"An account may send {wait.Rule.Limit} {what} in {window}{kept}. Try again in {when}.";
    }
}
