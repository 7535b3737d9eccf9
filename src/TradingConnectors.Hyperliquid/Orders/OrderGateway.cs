using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Turns orders into signed requests.</summary>
internal sealed class OrderGateway(OrderServices services, AccountParts account, AccountFeedWatch watch, TwapTurns turns)
{
    private const decimal MarketTriggerSlippage = 0.1m;

    public async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, CancellationToken cancellationToken)
    {
        if (orders is [{ Twap: not null } twap])
        {
            return await PrepareTwapAsync(twap, cancellationToken).ConfigureAwait(false);
        }

        var submission = await PrepareAsync(orders, Action, withheld: null, cancellationToken).ConfigureAwait(false);

        // The share of each limit that is kept for exits is theirs in whatever company they are placed.
        return submission is UnsentSubmission unsent && orders.Where(WithheldOrders.GoesOut).ToList() is { Count: > 0 } exits
            ? await PrepareAsync(exits, Action, new WithheldOrders(orders, unsent.Refusal), cancellationToken).ConfigureAwait(false)
            : submission;

        ExchangeAction Action(OrderEntry[] entries) => new OrderAction(entries, isEntryWithExits: orders[^1].EntryId is not null && entries.Length == orders.Count);
    }

    public ValueTask<Submission> PrepareAsync(IReadOnlyList<Replacement> replacements, CancellationToken cancellationToken) => PrepareAsync(
        [.. replacements.Select(replacement => replacement.Order)],
        entries => new BatchModifyAction([.. replacements.Select(replacement => TargetOf(replacement.Replaced)).Zip(entries)]),
        withheld: null,
        cancellationToken);

    // A market trigger is documented to slip by up to 10%, whatever its price says. A limit trigger keeps a tighter bound
    // for certain, and the connector cancels what it leaves on the book.
    private static OrderType TypeOf(InFlightOrder order) =>
        order is { Trigger: not null, Type: OrderType.Market, MaxSlippage: < MarketTriggerSlippage } ? OrderType.Limit : order.Type;

    private static OrderTarget TargetOf(SentOrder order) => new(order.Order.ExchangeOrderId is { } id ? OrderIds.Number(id) : null, order.Ticket?.WireId);

    private async ValueTask<Submission> PrepareAsync(IReadOnlyList<InFlightOrder> orders, Func<OrderEntry[], ExchangeAction> action, WithheldOrders? withheld, CancellationToken cancellationToken)
    {
        var entries = new OrderEntry[orders.Count];
        for (var index = 0; index < entries.Length; index++)
        {
            var order = orders[index];
            var asset = await AssetOfAsync(order, cancellationToken).ConfigureAwait(false);
            entries[index] = new OrderEntry(asset, order.Side, order.Price!.Value, order.Amount, order.ReduceOnly, TypeOf(order), Cloid.New(account.CloidPrefix)) { Trigger = order.Trigger };
        }

        var cost = ActionCost.Of(orders);
        if (await GetReadyAsync(cost, cancellationToken).ConfigureAwait(false) is { } refusal)
        {
            return new UnsentSubmission(orders.Count, refusal);
        }

        foreach (var entry in entries.Where(entry => entry.Trigger is not null))
        {
            account.Triggers.Add(entry.Cloid!);
        }

        return new OrderSubmission(services, action(entries), cost, [.. orders.Select(order => order.TradingPair)], entries, account.Triggers, watch) { Withheld = withheld };
    }

    private async ValueTask<Submission> PrepareTwapAsync(InFlightOrder order, CancellationToken cancellationToken)
    {
        var asset = await AssetOfAsync(order, cancellationToken).ConfigureAwait(false);
        var turn = await turns.TakeAsync(order, cancellationToken).ConfigureAwait(false);
        Submission? submission = null;
        try
        {
            return await GetReadyAsync(ActionCost.Of([order]), cancellationToken).ConfigureAwait(false) is { } refusal
                ? new UnsentSubmission(1, refusal)
                : submission = new TwapSubmission(services, account.Twaps, account.Twaps.NewestId, order, asset, turn);
        }
        finally
        {
            if (submission is null)
            {
                turn.Release();
            }
        }
    }

    private async ValueTask<int> AssetOfAsync(InFlightOrder order, CancellationToken cancellationToken) =>
        await account.Markets.AssetOfAsync(order.TradingPair, cancellationToken).ConfigureAwait(false) ?? throw new KeyNotFoundException(MarketDirectory.Unlisted(order.TradingPair));

    private async ValueTask<Refusal?> GetReadyAsync(ActionCost cost, CancellationToken cancellationToken)
    {
        await services.Clock.ResolveDoubtAsync(cost.Priority, cancellationToken).ConfigureAwait(false);
        return await services.Sender.ReserveAsync(cost, cancellationToken).ConfigureAwait(false);
    }
}
