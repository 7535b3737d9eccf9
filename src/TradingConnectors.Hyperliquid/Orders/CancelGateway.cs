using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Cancels by oid or, until that is known, by cloid, which another order may have used since. Each kind is one action, and so is
/// each TWAP. Trigger orders go apart from the rest, which take the exchange's fast lane.
/// </summary>
internal sealed class CancelGateway(ActionSender sender, MarketDirectory markets, TriggerIds triggers, ExchangeClock clock)
{
    public async Task<IReadOnlyList<CancelReply>> CancelAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        await clock.ResolveNonceDoubtAsync(cancellationToken).ConfigureAwait(false);

        // Only the cancels in a market whose number has yet to be read wait for that.
        var cancels = orders.Select(order => new Cancel(order, markets.KnownAssetOf(order.Order.TradingPair))).ToList();
        var sends = cancels.GroupBy(cancel => cancel.Asset is null ? cancel.Sent.Order.TradingPair : null).ToList()
            .Select(group => group.Key is { } pair ? NumberAndSendAsync(pair, [.. group], cancellationToken) : SendAllAsync(group, cancellationToken));
        await Task.WhenAll(sends).ConfigureAwait(false);
        return cancels.ConvertAll(cancel => cancel.Reply);
    }

    private async Task NumberAndSendAsync(string tradingPair, List<Cancel> cancels, CancellationToken cancellationToken)
    {
        var refusal = MarketDirectory.Unlisted(tradingPair);
        int? asset = null;
        try
        {
            asset = await markets.AssetOfAsync(tradingPair, cancellationToken).ConfigureAwait(false);
        }
        catch (HttpRequestException exception)
        {
            refusal = $"The cancel was not sent, because the number of {tradingPair} could not be read. {exception.Message}";
        }

        foreach (var cancel in cancels)
        {
            (cancel.Asset, cancel.Reply) = (asset, asset is null ? CancelReply.Refused(refusal) : CancelReply.NotFound);
        }

        if (asset is not null)
        {
            await SendAllAsync(cancels, cancellationToken).ConfigureAwait(false);
        }
    }

    private Task SendAllAsync(IEnumerable<Cancel> cancels, CancellationToken cancellationToken)
    {
        var byIsTwap = cancels.ToLookup(cancel => cancel.Sent.Order.Twap is not null);
        var batches = byIsTwap[false].GroupBy(cancel => (HasOid: cancel.Id is not null, IsFast: cancel.Sent.Order.Trigger is null));
        return Task.WhenAll(
        [
            .. batches.Select(batch => SendBatchAsync([.. batch], batch.Key.IsFast, cancellationToken)),
            .. byIsTwap[true].Select(twap => SendTwapAsync(twap, cancellationToken)),
        ]);
    }

    private async Task SendBatchAsync(List<Cancel> batch, bool isFast, CancellationToken cancellationToken)
    {
        ExchangeAction action = batch[0].Id is null
            ? new CancelByCloidAction(batch.ConvertAll(cancel => (cancel.Asset!.Value, cancel.Sent.Ticket!.WireId)), isFast)
            : new CancelAction(batch.ConvertAll(cancel => (cancel.Asset!.Value, NewestOid(cancel.Id!.Value))), isFast);
        var answer = await sender.CancelAsync(action, batch.Count, cancellationToken).ConfigureAwait(false);
        foreach (var (cancel, reply) in batch.Zip(answer.Translate(reply => ReplyTranslator.Cancelled(reply, batch.Count))))
        {
            cancel.Reply = reply;
        }

        // An order of a kind that is not known may have a trigger that its terms did not show.
        var errors = answer.Translate(reply => reply.Errors(batch.Count));
        var slow = batch.Where((_, place) => isFast && errors[place] is { } error && ErrorTexts.BlamesFastCancel(error)).ToList();
        if (slow.Count > 0)
        {
            await SendBatchAsync(slow, isFast: false, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task SendTwapAsync(Cancel twap, CancellationToken cancellationToken)
    {
        // Nothing names a TWAP before the exchange has. The connector asks again then.
        if (twap.Id is { } id)
        {
            var answer = await sender.CancelAsync(new TwapCancelAction(twap.Asset!.Value, OrderIds.Number(id)), items: 1, cancellationToken).ConfigureAwait(false);
            twap.Reply = answer.Translate(ReplyTranslator.TwapCancelled);
        }
    }

    private ulong NewestOid(ExchangeOrderId id) => OrderIds.Number(triggers.Find(id)?.Newest ?? id);

    private sealed class Cancel(SentOrder sent, int? asset)
    {
        public SentOrder Sent => sent;

        public ExchangeOrderId? Id => sent.Order.ExchangeOrderId;

        public int? Asset { get; set; } = asset;

        public CancelReply Reply { get; set; } = CancelReply.NotFound;
    }
}
